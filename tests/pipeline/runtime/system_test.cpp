// What the runtime learns about the machine, from mock cgroup files and synthetic topologies.
#include <keyportal/errors.hpp>
#include <keyportal/machine.hpp>

#include "pipeline/runtime/gate.hpp"
#include "pipeline/runtime/run.hpp"
#include "pipeline/runtime/topology.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace keyportal::pipeline {
namespace {

constexpr std::uint64_t mebibyte = 1 << 20;

class MockSystem {
 public:
  MockSystem(std::string_view groups, std::string_view mounts) {
    set("proc/self/cgroup", groups);
    set("proc/self/mountinfo", mounts);
    set("proc/meminfo", "MemTotal: 16777216 kB\nMemFree: 4 kB\nMemAvailable: 8388608 kB\n");
  }

  void set(const std::string& name, std::string_view content) const {
    std::filesystem::create_directories((root_ / name).parent_path());
    root_.write(name, content);
  }
  void set_mebibytes(const std::string& name, std::uint64_t count) const {
    set(name, std::to_string(count * mebibyte) + "\n");
  }
  [[nodiscard]] SystemLimits limits() const { return SystemLimits(root_.path()); }

 private:
  testing::ScratchFolder root_;
};

MockSystem version_2_system() {
  return {"0::/pods/web\n",
          "22 1 8:1 / / rw - ext4 /dev/sda rw\n"
          "30 22 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"};
}

/// A container that sees only its own part of each hierarchy.
MockSystem version_1_system() {
  return {"5:cpuset:/other\n4:memory:/docker/abc\n3:cpu,cpuacct:/docker/abc/job\n",
          "31 30 0:27 /other /cg/cpuset rw - cgroup cgroup rw,cpuset\n"
          "32 30 0:28 /docker/abc /cg/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
          "33 30 0:29 /docker/abc /cg/memory rw - cgroup cgroup rw,memory\n"};
}

const Topology& two_sockets() {
  static const Topology topology = Topology::synthetic("pack:2 numa:1 core:4 pu:2");
  return topology;
}

std::string refusal(MemoryBudget& budget, std::uint64_t bytes) {
  try {
    budget.take(bytes, "the tables", "a larger epsilon");
  } catch (const MemoryLimitError& error) {
    return error.what();
  }
  return "";
}

}  // namespace

TEST_CASE("The tightest v2 quota on the way to the root sets the threads") {
  const MockSystem system = version_2_system();
  system.set("cg/pods/web/cpu.max", "max 100000\n");
  CHECK_FALSE(system.limits().cpu_quota());
  CHECK(system.limits().usable_threads(64) == 64);

  system.set("cg/pods/web/cpu.max", "800000 100000\n");
  system.set("cg/pods/cpu.max", "125000 50000\n");
  CHECK(system.limits().cpu_quota() == 2.5);
  CHECK(system.limits().usable_threads(64) == 3);
  CHECK(system.limits().usable_threads(2) == 2);
  system.set("cg/pods/cpu.max", "50000 50000\n");
  CHECK_FALSE(Run({}, UINT64_MAX, system.limits()).parallel());
}

TEST_CASE("A v1 quota is found below a container's own mount") {
  const MockSystem system = version_1_system();
  system.set("cg/cpu,cpuacct/job/cpu.cfs_period_us", "100000\n");
  system.set("cg/cpu,cpuacct/job/cpu.cfs_quota_us", "-1\n");
  CHECK_FALSE(system.limits().cpu_quota());

  system.set("cg/cpu,cpuacct/job/cpu.cfs_quota_us", "10000\n");
  CHECK(system.limits().cpu_quota() == 0.1);
  CHECK(system.limits().usable_threads(64) == 1);
}

TEST_CASE("Missing or garbled system files set no limit") {
  const MockSystem system = version_2_system();
  system.set("cg/pods/web/cpu.max", "100000 0\n");
  system.set("cg/pods/web/memory.max", "plenty\n");
  CHECK_FALSE(system.limits().cpu_quota());
  CHECK(system.limits().memory_headroom().bytes == 8192 * mebibyte);

  const testing::ScratchFolder empty;
  CHECK(SystemLimits(empty.path()).usable_threads(4) == 4);
  CHECK(SystemLimits(empty.path()).memory_headroom().bytes == UINT64_MAX);
}

TEST_CASE("A cgroup's headroom is its limit less what it cannot drop") {
  SECTION("v2") {
    const MockSystem system = version_2_system();
    system.set("cg/pods/web/memory.max", "max\n");
    system.set_mebibytes("cg/pods/memory.max", 1000);
    system.set_mebibytes("cg/pods/memory.current", 400);
    system.set("cg/pods/memory.stat", "anon 1\ninactive_file 1048576\nactive_file 2097152\n");
    CHECK(system.limits().memory_headroom().bytes == 603 * mebibyte);
  }
  SECTION("v1") {
    const MockSystem system = version_1_system();
    system.set("cg/memory/memory.limit_in_bytes", "9223372036854771712\n");
    CHECK(system.limits().memory_headroom().bytes == 8192 * mebibyte);
    system.set_mebibytes("cg/memory/memory.limit_in_bytes", 500);
    system.set_mebibytes("cg/memory/memory.usage_in_bytes", 100);
    system.set("cg/memory/memory.stat", "inactive_file 7\ntotal_inactive_file 1048576\n");
    CHECK(system.limits().memory_headroom().bytes == 401 * mebibyte);
  }
  SECTION("v1, with the limit on a parent that is not mounted") {
    const MockSystem system = version_1_system();
    system.set("cg/memory/memory.limit_in_bytes", "9223372036854771712\n");
    system.set_mebibytes("cg/memory/memory.usage_in_bytes", 100);
    system.set("cg/memory/memory.stat", "hierarchical_memory_limit 314572800\n");
    CHECK(system.limits().memory_headroom().bytes == 200 * mebibyte);
  }
}

TEST_CASE("A budget refuses what does not fit, with the cause and what to try") {
  const MockSystem system = version_2_system();
  system.set_mebibytes("cg/memory.max", 1000);
  MemoryBudget asked(100 * mebibyte, system.limits());
  CHECK(refusal(asked, 60 * mebibyte).empty());
  CHECK(refusal(asked, 41 * mebibyte) ==
        "not enough memory for the tables: that takes 41.0 MiB with 60.0 MiB in use, and the "
        "memory limit allows 100.0 MiB; try a larger epsilon");
  CHECK_FALSE(refusal(asked, UINT64_MAX).empty());
  CHECK_THROWS_AS(asked.foresee(41 * mebibyte, "", ""), MemoryLimitError);
  asked.foresee(40 * mebibyte, "", "");
  asked.give_back(60 * mebibyte);
  CHECK(asked.available_bytes() == 100 * mebibyte);
  CHECK(asked.peak_bytes() == 60 * mebibyte);

  for (const std::uint64_t requested : {std::uint64_t{0}, 5000 * mebibyte}) {
    MemoryBudget capped(requested, system.limits());
    CHECK(refusal(capped, 901 * mebibyte).find("cgroup's memory limit allows 900.0 MiB") !=
          std::string::npos);
  }
}

TEST_CASE("A build stops when something else uses up the cgroup's memory") {
  const MockSystem system = version_2_system();
  system.set_mebibytes("cg/memory.max", 1000);
  Run run({.threads = 1}, UINT64_MAX, system.limits());
  const auto work_for_ever = [&](stages::Executor& executor) {
    system.set_mebibytes("cg/memory.current", 990);
    while (true) executor.advance(0);
  };
  CHECK_THROWS_AS(run.execute([&] { run.task({"cover"}, {}, work_for_ever); }), MemoryLimitError);
}

TEST_CASE("The gate admits jobs in order while they fit, and always one") {
  MemoryBudget budget(100, SystemLimits());
  Gate gate(budget);
  std::string started;
  for (const auto& job : {std::pair{60, 'a'}, {30, 'b'}, {500, 'c'}, {10, 'd'}, {10, 'e'}}) {
    gate.submit(job.first, [&started, name = job.second] { started += name; });
  }
  CHECK(started == "ab");
  gate.release(60);
  CHECK(started == "ab");
  gate.release(30);
  CHECK(started == "abc");
  budget.take(85, "results", "");
  gate.release(500);
  CHECK(started == "abcd");
  gate.release(10);
  CHECK(started == "abcde");
}

TEST_CASE("On two sockets, threads take cores before hyperthreads and fill one node first") {
  std::vector<unsigned> order;
  for (const Cpu& cpu : two_sockets().cpus) order.push_back(cpu.number);
  CHECK(order == std::vector<unsigned>{0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15});
  CHECK(two_sockets().cpus[4].package == 1);
}

TEST_CASE("The machine is described within the affinity mask") {
  const std::vector<unsigned> all = allowed_cpus();
  CHECK(describe_machine().hardware_threads == all.size());
  {
    const Binding one_cpu(std::vector{all.back()});
    const Machine machine = describe_machine();
    CHECK(machine.cores == 1);
    CHECK(machine.usable_threads == 1);
    CHECK(machine.usable_memory > 0);
  }
  CHECK(allowed_cpus() == all);
}

}  // namespace keyportal::pipeline
