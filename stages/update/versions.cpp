#include "stages/update/versions.hpp"

#include <algorithm>
#include <keyportal/errors.hpp>

#include "core/src/forks.hpp"

namespace keyportal::stages {

struct Versions::Copy {
  file::Pages pages;
  /// It differs from the newest only in chunks that a later version than this has changed.
  std::uint64_t version = 0;
};

struct Versions::Shelf {
  LockWord lock;
  std::unique_ptr<Copy> spare;
};

Versions::Versions(std::size_t bytes, Account& account, std::string_view purpose)
    : bytes_(bytes),
      account_(account),
      purpose_(purpose),
      of_newest_(account, bytes + bytes / chunk_bytes * sizeof(std::uint64_t), purpose),
      shelf_(std::make_shared<Shelf>()) {
  for (std::size_t count = bytes / chunk_bytes + 1;
       changed_in_.size() < 2 || changed_in_.back().size() > 1;
       count = (count + group_size - 1) / group_size) {
    changed_in_.emplace_back(count);
  }
}

Versions::Handle Versions::lend(std::unique_ptr<Copy> copy) {
  const auto take_back = [weak = std::weak_ptr(shelf_)](Copy* returned) {
    std::unique_ptr<Copy> surplus(returned);
    const std::shared_ptr<Shelf> shelf = weak.lock();
    if (!shelf) return;
    try {
      const ForkAwareLock lock(shelf->lock);
      if (!shelf->spare || shelf->spare->version < surplus->version)
        std::swap(shelf->spare, surplus);
    } catch (const UsageError& /*lost_in_a_fork*/) {
      // The copy is freed.
    }
  };
  const std::shared_ptr<Copy> lent(copy.release(), take_back);
  return {lent, &lent->pages};
}

Versions::Handle Versions::adopt(file::Pages first) {
  return lend(std::make_unique<Copy>(Copy{std::move(first)}));
}

std::unique_ptr<Versions::Copy> Versions::take_spare() {
  const ForkAwareLock lock(shelf_->lock);
  return std::move(shelf_->spare);
}

void Versions::free_spare() {
  take_spare();
  of_other_ = {};
}

std::size_t Versions::bytes_to_copy() const {
  const ForkAwareLock lock(shelf_->lock);
  return shelf_->spare ? groups_of_last_draft_ * group_size * chunk_bytes / 2 : bytes_;
}

/// Lists the groups of chunks within a larger group that have changed since `version`.
void Versions::list_newer(std::uint64_t version, std::size_t level, std::size_t group,
                          std::vector<std::size_t>& groups) const {
  if (level == 1) return groups.push_back(group);
  const std::vector<std::uint64_t>& below = changed_in_[level - 1];
  for (std::size_t i = group * group_size; i < std::min((group + 1) * group_size, below.size());
       ++i) {
    if (below[i] > version) list_newer(version, level - 1, i, groups);
  }
}

Versions::Handle Versions::start_draft(std::span<const std::byte> newest, Executor& executor) {
  std::unique_ptr<Copy> copy = take_spare();
  of_other_ = {};
  of_other_ = {account_, bytes_, purpose_};
  if (copy) {
    std::vector<std::size_t> groups;
    list_newer(copy->version, changed_in_.size() - 1, 0, groups);
    for_ranges(executor, groups.size(), group_size, [&](std::size_t begin, std::size_t end) {
      for (const std::size_t group : std::span(groups).subspan(begin, end - begin)) {
        const std::size_t stop = std::min((group + 1) * group_size * chunk_bytes, bytes_);
        for (std::size_t at = group * group_size * chunk_bytes; at < stop; at += chunk_bytes) {
          if (changed_in_[0][at / chunk_bytes] > copy->version)
            std::memcpy(&copy->pages.bytes()[at], &newest[at], std::min(chunk_bytes, stop - at));
        }
      }
    });
  } else {
    copy = std::make_unique<Copy>(Copy{file::Pages::anonymous(bytes_)});
    for_ranges(executor, bytes_, file::huge_page, [&](std::size_t begin, std::size_t end) {
      std::memcpy(&copy->pages.bytes()[begin], &newest[begin], end - begin);
    });
  }
  copy->version = committed_;
  ++drafted_;
  groups_of_last_draft_ = 0;
  draft_ = copy.get();
  draft_start_ = copy->pages.bytes().data();
  return lend(std::move(copy));
}

void Versions::mark_chunk(std::size_t chunk) {
  for (std::size_t level = 0, item = chunk; level < changed_in_.size();
       ++level, item /= group_size) {
    const std::atomic_ref version(changed_in_[level][item]);
    if (version.load(std::memory_order_relaxed) == drafted_) return;
    version.store(drafted_, std::memory_order_relaxed);
    if (level == 1) ++groups_of_last_draft_;
  }
}

void Versions::commit() noexcept { draft_->version = committed_ = drafted_; }

}  // namespace keyportal::stages
