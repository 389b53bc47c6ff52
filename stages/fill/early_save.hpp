// Saves the chunks of an index that hold only rows, each as soon as the sweeps have filled it.
#pragma once

#include <atomic>
#include <vector>

#include "core/src/file/container.hpp"
#include "stages/support/executor.hpp"

namespace keyportal::stages {

class EarlySave {
 public:
  /// Each byte of a row is reported by this many `sweeps`.
  EarlySave(file::ContainerWriter& file, std::span<const std::byte> section, std::size_t sweeps)
      : file_(file),
        section_(section),
        whole_chunk_(sweeps * file::chunk_bytes),
        reported_(section.size() / file::chunk_bytes + 1) {
    file.expect_index(section.size());
  }

  /// A sweep is done with these bytes of the section. Any thread may call it.
  void report(std::uint64_t begin, std::uint64_t end, Executor& executor) {
    while (begin < end) {
      const std::uint64_t chunk = begin / file::chunk_bytes;
      const std::uint64_t bytes = std::min(end, (chunk + 1) * file::chunk_bytes) - begin;
      begin += bytes;
      if ((reported_[chunk] += bytes) < whole_chunk_) continue;
      executor.for_each(1, [&](std::size_t /*item*/, Executor& own) {
        own.enter("save");
        file_.write_early(section_, chunk);
      });
    }
  }

 private:
  file::ContainerWriter& file_;
  std::span<const std::byte> section_;
  std::uint64_t whole_chunk_;
  std::vector<std::atomic<std::uint64_t>> reported_;
};

}  // namespace keyportal::stages
