// The versions of one block of memory, such as an index, each a little different from the last.
//
// A version that anyone holds is never written to. A new one starts as the memory of an old version
// that nobody holds any more, into which only the chunks that it has missed are copied.
#pragma once

#include <atomic>
#include <cstring>
#include <memory>
#include <span>
#include <vector>

#include "core/src/file/pages.hpp"
#include "stages/support/executor.hpp"

namespace keyportal::stages {

class Versions {
 public:
  /// When its last handle goes, on any thread, the memory comes back for a later version, or is
  /// freed if a newer one has come back too. It may outlive this object.
  using Handle = std::shared_ptr<const file::Pages>;

  /// `purpose` is a string literal. The account is charged for the newest version and one other.
  Versions(std::size_t bytes, Account& account, std::string_view purpose);

  /// Makes the first version one whose memory can be used again.
  Handle adopt(file::Pages first);

  /// Frees the memory that waits for the next draft.
  void free_spare();

  /// About how much `start_draft` would copy.
  [[nodiscard]] std::size_t bytes_to_copy() const;
  /// Starts a version that equals `newest`, which is the last that was committed. Dropping the
  /// handle before `commit` gives the draft up.
  [[nodiscard]] Handle start_draft(std::span<const std::byte> newest, Executor& executor);
  /// These bytes of the draft have been changed. Any thread may call it.
  void mark(const void* start, std::size_t bytes) {
    const std::size_t offset = static_cast<const std::byte*>(start) - draft_start_;
    for (std::size_t chunk = offset / chunk_bytes; chunk * chunk_bytes < offset + bytes; ++chunk) {
      if (std::atomic_ref(changed_in_[0][chunk]).load(std::memory_order_relaxed) != drafted_)
        mark_chunk(chunk);
    }
  }
  /// Changes bytes of the draft. Returns whether they were different.
  bool write(void* to, const void* from, std::size_t bytes) {
    if (std::memcmp(to, from, bytes) == 0) return false;
    std::memcpy(to, from, bytes);
    mark(to, bytes);
    return true;
  }
  void commit() noexcept;

 private:
  struct Copy;
  struct Shelf;

  /// A few rows. A copy of fewer bytes would wait as long for memory.
  static constexpr std::size_t chunk_bytes = 512;
  static constexpr std::size_t group_size = 64;

  void mark_chunk(std::size_t chunk);
  std::unique_ptr<Copy> take_spare();
  Handle lend(std::unique_ptr<Copy> copy);
  void list_newer(std::uint64_t version, std::size_t level, std::size_t group,
                  std::vector<std::size_t>& groups) const;

  std::size_t bytes_;
  Account& account_;
  std::string_view purpose_;
  Charge of_newest_;
  Charge of_other_;
  std::shared_ptr<Shelf> shelf_;
  /// The last version that changed each chunk, each group of chunks, each group of groups, and so
  /// on up to one.
  std::vector<std::vector<std::uint64_t>> changed_in_;
  std::uint64_t committed_ = 0;
  std::uint64_t drafted_ = 0;
  Copy* draft_ = nullptr;
  const std::byte* draft_start_ = nullptr;
  std::atomic<std::size_t> groups_of_last_draft_ = 0;
};

}  // namespace keyportal::stages
