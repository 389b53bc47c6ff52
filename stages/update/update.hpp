// One batch of new lengths under a pinned plan, in rounds of units that do not need each other:
//
//   eliminate   level by level upward, for as long as what a unit hands up changes;
//   descend     level by level downward: shortcuts and rows, where shortcuts may change;
//   sweep       all other rows below a boundary whose rows have changed;
//
// and then the bounds and accounts that the plan rests on. Whoever runs it sees the work of each
// round first, and can bring in threads.
#pragma once

#include "core/src/file/length_bytes.hpp"
#include "stages/update/diameter_account.hpp"
#include "stages/update/length_census.hpp"
#include "stages/update/table_account.hpp"

namespace keyportal::stages {

/// All that follows from a pinned plan and the lengths. An update that does not end with its plan
/// holding leaves it of no use.
struct Kept {
  Kept(const Pinned& pinned, const Graph& graph, std::span<std::byte> section, Executor& executor)
      : passes(KeptPasses::make(pinned, graph, section, executor)),
        census(pinned.plan, graph, executor),
        length_bytes(graph, executor) {}

  std::unique_ptr<KeptPasses> passes;
  LengthCensus census;
  file::LengthBytes length_bytes;
};

/// All that depends on the batches since the plan was made.
struct Accounts {
  DiameterAccount diameter{};
  TableAccount table{};
  std::uint64_t changes = 0;
  std::uint64_t classes_left = 0;
};

class Update {
 public:
  Update(Oracle newest, std::vector<Change> changes, Pinned& pinned, Kept& kept, Accounts accounts);

  [[nodiscard]] bool done() const { return step_ == Step::done || !draft_.plan_holds; }
  /// A rough guess at the time of the next round on one thread.
  [[nodiscard]] double nanoseconds_of_round() const;
  [[nodiscard]] std::string_view stage() const;
  void run_round(Executor& executor);

  /// Once done. If so, the rest is the result, whose versions are drafts that wait for their
  /// commit.
  [[nodiscard]] bool plan_holds() const { return draft_.plan_holds; }
  [[nodiscard]] const Graph& graph() const { return graph_; }
  [[nodiscard]] const Versions::Handle& index() const { return index_; }
  [[nodiscard]] const Accounts& accounts() const { return accounts_; }

 private:
  enum class Step : std::uint8_t { lengths, eliminate, descend, sweep, accounts, table, done };

  void start(Executor& executor);
  void eliminate(Executor& executor);
  void descend(Executor& executor);
  /// Each change goes to the lowest unit around it whose boundary has not been disturbed.
  std::vector<TableCharge> table_charges(const Answering& before, const Answering& after);
  void settle_accounts(Executor& executor);
  void choose_round();
  [[nodiscard]] double nanoseconds_of(const News& news) const;
  template <class Visit>
  void for_round(Executor& executor, const Visit& visit);

  Oracle newest_;
  std::vector<Change> changes_;
  Pinned& pinned_;
  const Shape& shape_ = pinned_.units.shape();
  Kept& kept_;
  Accounts accounts_;

  Graph graph_ = newest_.graph();
  Versions::Handle index_;
  Draft draft_;
  Changed changed_;
  Step step_ = Step::lengths;
  /// The units of the next round, and those of this step's later ones.
  std::vector<News> round_;
  std::vector<News> waiting_;
  std::vector<News> to_sweep_;
  /// The units that were eliminated, those with new shortcuts, and those with a new distance
  /// between two vertices of their boundary.
  std::vector<std::uint32_t> eliminated_;
  std::vector<std::uint32_t> with_new_shortcuts_;
  std::vector<std::uint32_t> disturbed_;
};

}  // namespace keyportal::stages
