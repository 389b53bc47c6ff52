// The updater of the default method. It takes each batch in the quicker of two ways: as an update
// under the pinned plan, or as a whole pass with a new plan.
#pragma once

#include <memory>

#include "pipeline/runtime/run.hpp"
#include "pipeline/update/outlook.hpp"
#include "stages/update/update.hpp"

namespace keyportal::pipeline {

class DefaultUpdater {
 public:
  DefaultUpdater(Oracle oracle, const BuildOptions& options);

  Oracle apply(std::span<const Edge> edges, const BuildOptions& options);

 private:
  /// The result of a whole pass.
  struct Planned {
    std::unique_ptr<stages::Pinned> pinned;
    stages::Accounts accounts;
    Oracle oracle;
    std::unique_ptr<stages::Kept> kept{};
  };

  Planned whole_pass(std::span<const Edge> edges, Run& run);
  /// Empty where the plan does not hold. It commits all but the outlook.
  std::optional<Oracle> try_update(std::vector<stages::Change> changes, Run& run);
  [[nodiscard]] Oracle oracle_of(Graph graph, stages::Versions::Handle index,
                                 std::uint64_t length_bytes) const;
  Oracle commit(Planned planned) noexcept;

  MemoryBudget memory_;
  /// No length changes these.
  std::shared_ptr<stages::Shape> shape_;
  std::array<stages::Charge, 2> shape_charges_;
  std::unique_ptr<stages::UpdateUnits> units_;
  /// Of a file's source section, without the lengths.
  std::uint64_t source_bytes_ = 0;

  /// These change only once a batch has succeeded.
  Oracle newest_;
  std::unique_ptr<stages::Pinned> pinned_;
  stages::Accounts accounts_;
  Outlook outlook_;

  /// Null after a whole pass or a failure, until an update needs it.
  std::unique_ptr<stages::Kept> kept_;
};

}  // namespace keyportal::pipeline
