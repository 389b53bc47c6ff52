// The frame of an oracle file: a header, the index section, then the source section.
// docs/file-format.md gives the layout.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <keyportal/oracle.hpp>
#include <optional>
#include <span>

#include "core/src/file/atomic_file.hpp"
#include "core/src/file/pages.hpp"
#include "core/src/parallel/loops.hpp"

namespace keyportal::file {

inline constexpr std::uint32_t format_version = 3;
inline constexpr std::size_t header_bytes = 64;

/// Each section is checked, read and written in chunks of this size. It is part of the format.
inline constexpr std::size_t chunk_bytes = std::size_t{1} << 20;

struct Sections {
  std::span<const std::byte> index;
  std::span<const std::byte> source;
  std::uint32_t version = format_version;
};

/// A file that replaces its target atomically, and whose chunks may be written before the rest.
class ContainerWriter {
 public:
  explicit ContainerWriter(const std::filesystem::path& path) : file_(path) {}

  /// Before any write_early: the index will have at least this many bytes.
  void expect_index(std::uint64_t bytes) { early_.resize(bytes / chunk_bytes); }
  /// A whole chunk of the index that will not change any more. Any thread may call it.
  void write_early(std::span<const std::byte> index, std::size_t chunk);
  /// Writes all else.
  void write(const Sections& sections, Loops& loops);
  /// The same for an opened file, whose checksums stay as they were.
  void copy(std::span<const std::byte> image, Loops& loops);
  void commit() { file_.commit(); }

 private:
  AtomicFile file_;
  /// The checksums of the chunks that were written early.
  std::vector<std::optional<std::uint64_t>> early_;
};

struct LoadedFile {
  Pages pages;
  Sections sections;
};

/// A file whose header is not sound, or does not fit its size, is not read beyond that. Errors are
/// OracleFileError, with no file name.
LoadedFile load_container(const std::filesystem::path& path, const OpenOptions& options,
                          Loops& loops);

}  // namespace keyportal::file
