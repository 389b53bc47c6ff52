// A target holds the whole old content or the whole new one, whatever happens to its writers.
#include "core/src/file/atomic_file.hpp"

#include <grp.h>
#include <sys/ptrace.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <sys/xattr.h>

#include <csignal>
#include <future>
#include <keyportal/errors.hpp>
#include <thread>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace keyportal::file {
namespace {

namespace fs = std::filesystem;
using Draft = AtomicFile::Draft;
using testing::read_file;
using testing::ScratchFolder;

constexpr std::size_t content_bytes = 1 << 16;

std::string content(char letter) {
  std::string text(content_bytes, letter);
  return text;
}

void replace(const fs::path& target, char letter, Draft draft = Draft::nameless) {
  AtomicFile file(target, draft);
  for (int piece = 0; piece < 16; ++piece) file.write(std::string(content_bytes / 16, letter));
  file.commit();
}

bool is_whole(const std::string& found) { return !found.empty() && found == content(found[0]); }

auto files_in(const ScratchFolder& folder) {
  return std::distance(fs::directory_iterator(folder.path()), {});
}

/// Runs `work` in a child process, which stops before and after each of its system calls while
/// `look` runs. False if the system does not allow that.
bool at_every_system_call(const std::function<void()>& work, const std::function<void()>& look) {
  const pid_t child = fork();
  REQUIRE(child >= 0);
  if (child == 0) {
    if (ptrace(PTRACE_TRACEME, 0, nullptr, nullptr) != 0) _exit(EPERM);
    raise(SIGSTOP);
    [&]() noexcept { work(); }();
    _exit(0);
  }
  int status = 0;
  while (waitpid(child, &status, 0) == child && WIFSTOPPED(status)) {
    look();
    const bool by_us = WSTOPSIG(status) == SIGSTOP || WSTOPSIG(status) == SIGTRAP;
    if (!by_us || ptrace(PTRACE_SYSCALL, child, nullptr, nullptr) != 0) kill(child, SIGKILL);
  }
  REQUIRE(WIFEXITED(status));
  return WEXITSTATUS(status) == 0;
}

/// Stands in for a disk that is nearly full.
class FileSizeLimit {
 public:
  explicit FileSizeLimit(rlim_t bytes) {
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit lowered{bytes, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &lowered);
  }
  ~FileSizeLimit() { setrlimit(RLIMIT_FSIZE, &before_); }

 private:
  rlimit before_{};
};

}  // namespace

TEST_CASE("Wherever a kill could stop a writer, the target is whole", "[optional]") {
  const Draft draft = GENERATE(Draft::nameless, Draft::named);
  const ScratchFolder folder;
  replace(folder / "target", 'a');
  std::string seen;
  const auto look = [&] {
    const std::string found = read_file(folder / "target");
    seen += is_whole(found) ? found[0] : '?';
  };
  if (!at_every_system_call([&] { replace(folder / "target", 'b', draft); }, look))
    return testing::skip("a process cannot trace its child");
  CHECK_THAT(seen, Catch::Matchers::Matches("a{32,}b+"));
}

TEST_CASE("A writer that is killed before its commit leaves no file behind", "[optional]") {
  const ScratchFolder folder;
  const auto target = folder.write("target", "old");
  if (const AtomicFile probe(target); files_in(folder) > 1)
    return testing::skip("this file system has no nameless files");
  const pid_t child = fork();
  if (child == 0) {
    AtomicFile file(target);
    file.write(content('n'));
    raise(SIGKILL);
  }
  int status = 0;
  REQUIRE(waitpid(child, &status, 0) == child);
  CHECK((WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL));
  CHECK(read_file(target) == "old");
  CHECK(files_in(folder) == 1);
}

TEST_CASE("A full disk is a DiskError, and leaves the old file and no other") {
  const Draft draft = GENERATE(Draft::nameless, Draft::named);
  const ScratchFolder folder;
  const auto target = folder.write("target", "old");
  const auto replace_on_small_disk = [&] {
    const FileSizeLimit limit(content_bytes / 2);
    replace(target, 'n', draft);
  };
  CHECK_THROWS_AS(replace_on_small_disk(), DiskError);
  CHECK(read_file(target) == "old");
  CHECK(files_in(folder) == 1);
}

TEST_CASE("With two writers at once, a reader always finds one whole file") {
  const Draft draft = GENERATE(Draft::nameless, Draft::named);
  const ScratchFolder folder;
  replace(folder / "target", 'a');
  const auto write_and_read = [&](char letter) {
    int torn = 0;
    for (int round = 0; round < 25; ++round) {
      replace(folder / "target", letter, draft);
      torn += is_whole(read_file(folder / "target")) ? 0 : 1;
    }
    return torn;
  };
  auto other = std::async(std::launch::async, write_and_read, 'b');
  CHECK(write_and_read('c') == 0);
  CHECK(other.get() == 0);
  CHECK(files_in(folder) == 1);
}

TEST_CASE("Replacing a file keeps its permissions and the links to it") {
  const ScratchFolder folder;
  const auto target = folder.write("target", "old");
  const auto permissions = fs::perms::owner_read | fs::perms::owner_write | fs::perms::group_read;
  fs::permissions(target, permissions);
  fs::create_symlink("target", folder / "link");
  replace(folder / "link", 'n');
  CHECK(fs::is_symlink(folder / "link"));
  CHECK(read_file(target).size() == content_bytes);
  CHECK(fs::status(target).permissions() == permissions);
}

TEST_CASE("A pipe is written to, not replaced") {
  const ScratchFolder folder;
  REQUIRE(mkfifo((folder / "pipe").c_str(), 0600) == 0);
  auto received = std::async(std::launch::async, read_file, folder / "pipe");
  replace(folder / "pipe", 'p');
  CHECK(is_whole(received.get()));
  CHECK(fs::is_fifo(folder / "pipe"));
}

TEST_CASE("A path that cannot be written is a UsageError") {
  const ScratchFolder folder;
  CHECK_THROWS_AS(replace(folder / "missing/target", 'a'), UsageError);
  CHECK_THROWS_AS(replace(folder.path(), 'a'), UsageError);
  CHECK_THROWS_AS(replace("", 'a'), UsageError);
}

TEST_CASE("A file that another user replaces keeps its group, and its owner can read it",
          "[optional]") {
  if (geteuid() != 0) return testing::skip("only root can act as two users");
  constexpr uid_t owner = 60'001;
  constexpr uid_t colleague = 60'002;
  constexpr gid_t team = 60'010;
  const auto succeeds_as = [](uid_t user, std::vector<gid_t> groups, const auto& work) {
    const pid_t child = fork();
    if (child == 0)
      _exit(setgroups(groups.size(), groups.data()) == 0 && setgid(user) == 0 &&
                    setuid(user) == 0 && work()
                ? 0
                : 1);
    int status = 1;
    return waitpid(child, &status, 0) == child && status == 0;
  };
  const ScratchFolder folder;
  fs::permissions(folder.path(), fs::perms::all);
  const fs::path target = folder.write("shared", "old");
  if (chown(target.c_str(), owner, team) != 0) return testing::skip("there are no other users");
  REQUIRE(chmod(target.c_str(), 0640) == 0);
  const auto can_read = [&] { return access(target.c_str(), R_OK) == 0; };
  REQUIRE(succeeds_as(colleague, {team}, [&] {
    replace(target, 'a');
    return true;
  }));
  struct stat now {};
  REQUIRE(stat(target.c_str(), &now) == 0);
  CHECK(now.st_gid == team);
  CHECK((now.st_mode & ACCESSPERMS) == 0640);
  CHECK(succeeds_as(owner, {team}, can_read));
  CHECK_FALSE(succeeds_as(60'003, {colleague}, can_read));
  if (getxattr(target.c_str(), "system.posix_acl_access", nullptr, 0) < 0 && errno == ENOTSUP)
    return testing::skip("the file system has no access lists");
  replace(target, 'b');
  CHECK(succeeds_as(owner, {}, can_read));
}

}  // namespace keyportal::file
