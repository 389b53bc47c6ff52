#include "core/src/file/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include <atomic>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <keyportal/errors.hpp>
#include <system_error>

#include "core/src/file/permissions.hpp"

namespace keyportal::file {
namespace {

namespace fs = std::filesystem;

constexpr mode_t everyone_may_write = 0666;  // The umask narrows it.

std::atomic<AtomicFile::LastChance> last_chance = nullptr;

fs::path folder_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

/// Whether this is /proc/PID/fd/N, as /dev/stdout and /dev/fd/N lead to.
bool names_a_descriptor(const fs::path& path) {
  std::error_code error;
  const fs::path folder = fs::canonical(folder_of(path), error);
  return folder.filename() == "fd" && folder.native().starts_with("/proc/");
}

fs::path follow_links(fs::path path) {
  constexpr int most_links = 40;
  std::error_code error;
  for (int links = 0;
       links < most_links && fs::is_symlink(path, error) && !names_a_descriptor(path); ++links) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path;
}

/// A copy of one of our own goes on where that stands. That of another process is appended to.
Descriptor open_descriptor(const fs::path& path) {
  std::error_code error;
  const fs::path folder = fs::canonical(folder_of(path), error);
  const std::string name = path.filename();
  int number = -1;
  std::from_chars(name.data(), name.data() + name.size(), number);
  const bool own = folder.native().starts_with(fs::canonical("/proc/self", error).native() + "/");
  return Descriptor(own ? fcntl(number, F_DUPFD_CLOEXEC, 0)
                        : open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
}

/// Offers names beside `target` until `claim` takes one. Empty, with errno set, on failure.
template <class Claim>
fs::path claim_name(const fs::path& target, const Claim& claim) {
  for (unsigned attempt = 0;; ++attempt) {
    fs::path name = folder_of(target) / fmt::format(".keyportal-{}-{}.tmp", getpid(), attempt);
    if (claim(name)) return name;
    if (errno != EEXIST) return {};
  }
}

/// Writing past this limit would end the process with SIGXFSZ.
bool exceeds_file_size_limit(std::uint64_t size) {
  rlimit limit{};
  return getrlimit(RLIMIT_FSIZE, &limit) == 0 && size > limit.rlim_cur;
}

}  // namespace

AtomicFile::AtomicFile(const fs::path& target, Draft draft)
    : given_(target), target_(follow_links(target)) {
  struct stat old {};
  const bool exists = stat(target.c_str(), &old) == 0;
  if (!exists && (errno != ENOENT || target.empty())) fail(errno);
  direct_ = (exists && !S_ISREG(old.st_mode)) || names_a_descriptor(target_);
  if (direct_) {
    draft_ = !exists || S_ISREG(old.st_mode)
                 ? open_descriptor(target_)
                 : Descriptor(open(target.c_str(), O_WRONLY | O_CLOEXEC));
    if (!draft_) fail(errno);
    return;
  }
  open_draft(draft);
  if (exists) hand_on_permissions(target_, old, draft_.get());
}

AtomicFile::~AtomicFile() {
  if (!draft_name_.empty()) unlink(draft_name_.c_str());
}

void AtomicFile::open_draft(Draft draft) {
  constexpr int flags = O_WRONLY | O_CLOEXEC;
  if (draft == Draft::nameless && access("/proc/self/fd", X_OK) == 0) {
    draft_ = Descriptor(open(folder_of(target_).c_str(), flags | O_TMPFILE, everyone_may_write));
    if (draft_) return;
  }
  draft_name_ = claim_name(target_, [&](const fs::path& name) {
    draft_ = Descriptor(open(name.c_str(), flags | O_CREAT | O_EXCL, everyone_may_write));
    return static_cast<bool>(draft_);
  });
  if (!draft_) fail(errno);
}

void AtomicFile::write(std::span<const std::byte> bytes) {
  written_ += bytes.size();
  if (!direct_ && exceeds_file_size_limit(written_)) fail(EFBIG);
  while (!bytes.empty()) {
    const ssize_t count = ::write(draft_.get(), bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail(errno);
    if (count > 0) bytes = bytes.subspan(static_cast<std::size_t>(count));
  }
}

void AtomicFile::write_at(std::uint64_t offset, std::span<const std::byte> bytes) const {
  if (exceeds_file_size_limit(offset + bytes.size())) fail(EFBIG);
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count = pwrite(draft_.get(), &bytes[done], bytes.size() - done, offset + done);
    if (count < 0 && errno != EINTR) fail(errno);
    if (count > 0) done += static_cast<std::size_t>(count);
  }
  // Advice only: the flush before the rename reports any failure.
  if (!bytes.empty()) sync_file_range(draft_.get(), offset, bytes.size(), SYNC_FILE_RANGE_WRITE);
}

void AtomicFile::name_draft() {
  const std::string nameless = fmt::format("/proc/self/fd/{}", draft_.get());
  draft_name_ = claim_name(target_, [&](const fs::path& name) {
    return linkat(AT_FDCWD, nameless.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
  });
  if (draft_name_.empty()) fail(errno);
}

void AtomicFile::set_last_chance(LastChance check) { last_chance = check; }

void AtomicFile::commit() {
  if (direct_) return;
  if (fsync(draft_.get()) != 0) fail(errno);
  if (const LastChance check = last_chance) check();
  if (draft_name_.empty()) name_draft();
  if (std::rename(draft_name_.c_str(), target_.c_str()) != 0) fail(errno);
  draft_name_.clear();
  // The new file is in place whatever happens here, and not every folder can be flushed.
  const Descriptor folder(open(folder_of(target_).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (folder) fsync(folder.get());
}

void AtomicFile::fail(int error) const {
  const std::string message =
      fmt::format("cannot write {}: {}", given_.string(), std::generic_category().message(error));
  if (error == ENOSPC || error == EDQUOT || error == EFBIG || error == EIO) {
    throw DiskError(direct_ ? message : message + "; what was there is unchanged");
  }
  throw UsageError(message);
}

}  // namespace keyportal::file
