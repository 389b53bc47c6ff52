// The table of centres under updates. One faster road changes a large part of it by a little, so it
// is left as it is, and the change is added to the offsets of the vertices whose distances it can
// affect. Once that has made the offsets much longer, the table is made again.
// docs/guarantee.md has the proof.
#pragma once

#include "stages/update/changes.hpp"

namespace keyportal::stages {

/// No distance among the boundary of `unit` has changed, and a change inside it has moved no
/// distance by more than `amount`.
struct TableCharge {
  std::uint32_t unit;
  double amount;
  /// Otherwise distances have fallen.
  bool rises;
};

/// The most by which one change can have moved a distance: the edge's own change, or less where it
/// has a detour. For that it may take an end of the edge out of the draft's table, so that the new
/// index answers for the edge from its rows.
double amount_of(const Change& change, const Answering& before, const Answering& after,
                 const Plan& plan, Draft& draft);

struct TableAccount {
  /// To an offset since the table was made, on average and in offset units.
  double added = 0;

  /// Returns false where the table should be made again instead.
  bool charge(std::vector<TableCharge> charges, const Pinned& pinned, const KeptPasses& kept,
              Draft& draft, Executor& executor);
};

/// With the same centres and the same code.
void make_table_again(Pinned& pinned, const KeptPasses& kept, Draft& draft, Executor& executor);

}  // namespace keyportal::stages
