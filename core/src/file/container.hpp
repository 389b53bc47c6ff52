// The frame of an oracle file: a header, the index section, then the source section.
// docs/file-format.md gives the layout.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <keyportal/oracle.hpp>
#include <span>

#include "core/src/file/pages.hpp"

namespace keyportal::file {

inline constexpr std::uint32_t format_version = 3;
inline constexpr std::size_t header_bytes = 64;

struct Sections {
  std::span<const std::byte> index;
  std::span<const std::byte> source;
  std::uint32_t version = format_version;
};

/// Replaces `path` atomically.
void write_container(const std::filesystem::path& path, const Sections& sections);

/// The bytes of a file, whose header is sound and fits its size. A file that fails this check is
/// not read beyond its header. Errors are OracleFileError, with no file name.
Pages load_container(const std::filesystem::path& path, const OpenOptions& options);
/// `image` is a whole file.
Sections find_sections(std::span<const std::byte> image, bool verify_checksums);

}  // namespace keyportal::file
