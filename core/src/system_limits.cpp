#include "core/src/system_limits.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fstream>
#include <iterator>
#include <sstream>
#include <string>

namespace keyportal {
namespace {

namespace fs = std::filesystem;
using Number = std::optional<std::uint64_t>;
using Words = std::vector<std::string>;

Words words_of(std::istream&& in) { return {std::istream_iterator<std::string>(in), {}}; }

Words words_in(const fs::path& file) { return words_of(std::ifstream(file)); }

/// Empty for "max" and "-1", which mean no limit.
Number number_at(const Words& words, std::size_t place) {
  if (place >= words.size()) return std::nullopt;
  const std::string& word = words[place];
  std::uint64_t number = 0;
  const auto result = std::from_chars(word.data(), word.data() + word.size(), number);
  return result.ec == std::errc{} ? Number(number) : std::nullopt;
}

Number number_in(const fs::path& file) { return number_at(words_in(file), 0); }

Number number_after(const Words& words, std::string_view key) {
  return number_at(words, std::find(words.begin(), words.end(), key) - words.begin() + 1);
}

bool lists(const std::string& with_commas, const std::string& name) {
  return ("," + with_commas + ",").find("," + name + ",") != std::string::npos;
}

/// The process's group in the hierarchy that has `controller`; "" asks for the v2 hierarchy.
std::optional<fs::path> own_group(const fs::path& root, const std::string& controller) {
  std::ifstream in(root / "proc/self/cgroup");
  std::string number;
  std::string controllers;
  std::string group;
  while (getline(in, number, ':') && getline(in, controllers, ':') && getline(in, group)) {
    if (lists(controllers, controller)) return group;
  }
  return std::nullopt;
}

/// Adds the folders from the mount point down to `group`. A container often mounts only its own
/// part of the hierarchy, which starts at `mounted`.
void add_folders(fs::path folder, const fs::path& mounted, const fs::path& group,
                 std::vector<fs::path>& folders) {
  folders.push_back(folder);
  for (const fs::path& step : group.lexically_relative(mounted)) {
    if (step == "." || step == "..") return;
    folders.push_back(folder /= step);
  }
}

std::vector<fs::path> find_groups(const fs::path& root, const std::string& controller) {
  std::vector<fs::path> folders;
  std::ifstream mounts(root / "proc/self/mountinfo");
  for (std::string line; getline(mounts, line);) {
    // id, parent, device, mounted folder, mount point, ..., "-", type, source, options
    if (line.find(" - cgroup") == std::string::npos) continue;
    const Words words = words_of(std::istringstream(line));
    if (words.size() < 9) continue;
    const bool version_2 = words[words.size() - 3] == "cgroup2";
    if (!version_2 && !lists(words.back(), controller)) continue;
    if (const auto group = own_group(root, version_2 ? "" : controller)) {
      add_folders(root / fs::path(words[4]).relative_path(), words[3], *group, folders);
    }
  }
  return folders;
}

std::optional<double> quota_of(const fs::path& group) {
  const Words both = words_in(group / "cpu.max");
  const Number quota = both.empty() ? number_in(group / "cpu.cfs_quota_us") : number_at(both, 0);
  if (!quota) return std::nullopt;
  const Number period = both.empty() ? number_in(group / "cpu.cfs_period_us") : number_at(both, 1);
  if (!period || *period == 0) return std::nullopt;
  return static_cast<double>(*quota) / static_cast<double>(*period);
}

struct MemoryFiles {
  const char* limit;
  const char* usage;
  const char* active_cache;
  const char* inactive_cache;
};

constexpr MemoryFiles memory_files[] = {
    {"memory.max", "memory.current", "active_file", "inactive_file"},
    {"memory.high", "memory.current", "active_file", "inactive_file"},
    {"memory.limit_in_bytes", "memory.usage_in_bytes", "total_active_file", "total_inactive_file"}};

std::uint64_t minus_or_zero(std::uint64_t a, std::uint64_t b) { return a - std::min(a, b); }

Number headroom_of(const fs::path& group, const MemoryFiles& files) {
  constexpr std::uint64_t unlimited_in_version_1 = std::uint64_t{1} << 62;
  Number limit = number_in(group / files.limit);
  if (!limit) return std::nullopt;
  const Words statistics = words_in(group / "memory.stat");
  // Version 1 tells the least limit of all parents here, also of those that are not mounted.
  limit = std::min(*limit, number_after(statistics, "hierarchical_memory_limit").value_or(*limit));
  if (*limit >= unlimited_in_version_1) return std::nullopt;
  const std::uint64_t cache = number_after(statistics, files.active_cache).value_or(0) +
                              number_after(statistics, files.inactive_cache).value_or(0);
  return minus_or_zero(*limit, minus_or_zero(number_in(group / files.usage).value_or(0), cache));
}

}  // namespace

std::vector<unsigned> allowed_cpus() {
  CpuMask mask{};
  if (sched_getaffinity(0, sizeof mask, mask.data()) != 0) return {0};
  std::vector<unsigned> cpus;
  for (unsigned cpu = 0; cpu < 8 * sizeof mask; ++cpu) {
    if (CPU_ISSET_S(cpu, sizeof mask, mask.data())) cpus.push_back(cpu);
  }
  return cpus;
}

SystemLimits::SystemLimits(fs::path root)
    : root_(std::move(root)),
      cpu_groups_(find_groups(root_, "cpu")),
      memory_groups_(find_groups(root_, "memory")) {}

std::optional<double> SystemLimits::cpu_quota() const {
  std::optional<double> tightest;
  for (const fs::path& group : cpu_groups_) {
    const auto quota = quota_of(group);
    if (quota && (!tightest || *quota < *tightest)) tightest = quota;
  }
  return tightest;
}

unsigned SystemLimits::usable_threads(unsigned cpus) const {
  const double allowed = std::min<double>(cpus, std::ceil(cpu_quota().value_or(cpus)));
  return std::max(1U, static_cast<unsigned>(allowed));
}

Headroom SystemLimits::memory_headroom() const {
  Headroom least;
  if (const Number kibibytes = number_after(words_in(root_ / "proc/meminfo"), "MemAvailable:")) {
    least.bytes = *kibibytes * 1024;
  }
  for (const fs::path& group : memory_groups_) {
    for (const MemoryFiles& files : memory_files) {
      const Number bytes = headroom_of(group, files);
      if (bytes && *bytes < least.bytes) least = {*bytes, "the cgroup's memory limit"};
    }
  }
  return least;
}

}  // namespace keyportal
