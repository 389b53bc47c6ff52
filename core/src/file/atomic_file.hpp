// Writes a file so that its path always holds the whole old content or the whole new one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string_view>

#include "core/src/file/descriptor.hpp"

namespace keyportal::file {

/// The draft has no name until `commit` where the file system allows, so a kill leaves nothing
/// behind. A symbolic link is followed, and a replaced file hands on its permissions. A device, a
/// pipe or the name of an open descriptor cannot be replaced, and is written directly.
///
/// Throws DiskError when the disk is full or fails, and UsageError for a path that cannot be
/// written.
class AtomicFile {
 public:
  /// Draft::named is what file systems without O_TMPFILE get.
  enum class Draft : std::uint8_t { nameless, named };

  explicit AtomicFile(const std::filesystem::path& target, Draft draft = Draft::nameless);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  /// Without a commit, the target stays as it was.
  ~AtomicFile();

  /// Not buffered: pass large pieces.
  void write(std::span<const std::byte> bytes);
  void write(std::string_view text) { write(std::as_bytes(std::span(text))); }
  /// Whether write_at can be used.
  [[nodiscard]] bool has_draft() const { return !direct_; }
  /// In place of `write`, from any thread and in any order. The disk starts on the bytes at once.
  void write_at(std::uint64_t offset, std::span<const std::byte> bytes) const;
  /// Flushes, renames, and flushes the folder.
  void commit();

  /// For a program that owns its process: called before any target is replaced, and may throw to
  /// keep it.
  using LastChance = void (*)();
  static void set_last_chance(LastChance check);

 private:
  void open_draft(Draft draft);
  void name_draft();
  [[noreturn]] void fail(int error) const;

  std::filesystem::path given_;
  std::filesystem::path target_;
  std::filesystem::path draft_name_;
  Descriptor draft_;
  std::uint64_t written_ = 0;
  bool direct_ = false;
};

}  // namespace keyportal::file
