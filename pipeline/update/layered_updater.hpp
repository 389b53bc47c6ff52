// The updater of an oracle with turns or kept metres. It translates each batch for an ordinary
// updater of the inner oracle.
#pragma once

#include <keyportal/updater.hpp>

#include "core/src/file/length_bytes.hpp"
#include "pipeline/runtime/memory_budget.hpp"
#include "stages/update/versions.hpp"

namespace keyportal::pipeline {

class LayeredUpdater {
 public:
  LayeredUpdater(Oracle oracle, const BuildOptions& options);

  Oracle apply(std::span<const Edge> edges, const BuildOptions& options);

 private:
  Oracle newest_;
  /// Of the user's graph.
  MemoryBudget memory_;
  stages::Versions edges_;
  file::LengthBytes length_bytes_;
  /// Of a file's source section, without the lengths.
  std::uint64_t source_bytes_;
  Updater inner_;
};

}  // namespace keyportal::pipeline
