#include "stages/update/update.hpp"

#include "core/src/graph/graph_state.hpp"
#include "core/src/oracle_state.hpp"

namespace keyportal::stages {
namespace {

constexpr double nanoseconds_a_task = 40'000;
constexpr double bytes_copied_a_nanosecond = 5;
/// Of the vertices in tables of key lines. An eighth of the pairs then scan their whole front.
constexpr double most_in_spare_classes = 1.0 / 16;
/// Of the edges. After so many changes the scales may no longer be those that make the shortest
/// rows, and a new plan costs little beside these changes.
constexpr double most_changed = 1.0 / 8;
constexpr double fewest_changes_a_plan = 256;

std::vector<News> without_news(std::span<const std::uint32_t> units) {
  std::vector<News> all;
  for (const std::uint32_t unit : units) all.push_back({unit});
  return all;
}

}  // namespace

Update::Update(Oracle newest, std::vector<Change> changes, Pinned& pinned, Kept& kept,
               Accounts accounts)
    : newest_(std::move(newest)),
      changes_(std::move(changes)),
      pinned_(pinned),
      kept_(kept),
      accounts_(std::move(accounts)) {
  accounts_.changes += changes_.size();
  draft_.plan_holds =
      accounts_.changes <= std::max(most_changed * graph_.edges().size(), fewest_changes_a_plan) &&
      kept.census.admits(changes_);
}

double Update::nanoseconds_of(const News& news) const {
  const Front& front = shape_.fronts[news.unit];
  if (step_ == Step::sweep)
    return 40.0 * shape_.node(news.unit).size() * news.rows / front.boundary_size;
  const double lanes = shape_.fronts[pinned_.units.end_of(news.unit)].first_lane - front.first_lane;
  return lanes * (3 + front.size / 64.0) * (step_ == Step::descend ? 3 : 1);
}

/// Calls visit(place in the round, executor).
template <class Visit>
void Update::for_round(Executor& executor, const Visit& visit) {
  const auto weight = [&](std::size_t i) -> std::size_t { return nanoseconds_of(round_[i]); };
  for_weighted(executor, round_.size(), nanoseconds_a_task, weight,
               [&](std::size_t i, Executor& inner) {
                 if (draft_.plan_holds) visit(i, inner);
               });
}

double Update::nanoseconds_of_round() const {
  if (step_ == Step::lengths)
    return (pinned_.index.bytes_to_copy() + pinned_.edges.bytes_to_copy()) /
           bytes_copied_a_nanosecond;
  if (step_ == Step::table) return pinned_.plan.header.plain.centre_table.entries.count;
  double sum = 0;
  for (const News& news : round_) sum += nanoseconds_of(news);
  return sum;
}

std::string_view Update::stage() const {
  constexpr std::array<std::string_view, 6> stages{"changes", "eliminate", "shortcuts",
                                                   "sweep",   "bounds",    "centres"};
  return stages.at(static_cast<std::size_t>(step_));
}

void Update::run_round(Executor& executor) {
  executor.enter(stage());
  executor.advance(0);
  switch (step_) {
    case Step::lengths:
      return start(executor);
    case Step::descend:
      return descend(executor);
    case Step::accounts:
      return settle_accounts(executor);
    case Step::table:
      make_table_again(pinned_, *kept_.passes, draft_, executor);
      accounts_.table = {};
      step_ = Step::done;
      return;
    case Step::eliminate:
      return eliminate(executor);
    case Step::sweep:
      for_round(executor, [&](std::size_t i, Executor& inner) {
        kept_.passes->sweep_below(round_[i].unit, draft_, inner);
      });
      round_.clear();
      step_ = Step::accounts;
      return;
    case Step::done:
      return;
  }
}

void Update::start(Executor& executor) {
  graph_ = draft_graph(graph_, changes_, pinned_.edges, executor);
  kept_.length_bytes.update(graph_, places_of(changes_));
  index_ = pinned_.index.start_draft(OracleAccess::state(newest_).sections.index, executor);
  draft_.section = index_->bytes();
  draft_.versions = &pinned_.index;
  // What was kept may have been made again since, with a closer bound.
  double& longest = kept_.passes->customisation.twigs.longest;
  longest = std::max(longest, accounts_.diameter.longest_in_twig);
  changed_ = take_lengths(changes_, newest_.graph(), graph_, pinned_, *kept_.passes, draft_);
  waiting_ = without_news(changed_.to_eliminate);
  step_ = Step::eliminate;
  choose_round();
}

/// Goes on to the next step where no unit is waiting.
void Update::choose_round() {
  round_.clear();
  if (waiting_.empty() && step_ == Step::eliminate) {
    std::ranges::sort(eliminated_);
    waiting_ = without_news(eliminated_);
    step_ = Step::descend;
  }
  if (waiting_.empty()) {
    round_ = std::move(to_sweep_);
    step_ = Step::sweep;
    return;
  }
  // The next round comes last. A unit that is there twice has all its news in one place.
  const auto turn = [&](const News& news) {
    return std::tuple((step_ == Step::descend ? -1 : 1) * shape_.node(news.unit).level(), news.unit,
                      !news.empty());
  };
  std::ranges::sort(waiting_, {}, turn);
  for (const int level = std::get<0>(turn(waiting_.back()));
       !waiting_.empty() && std::get<0>(turn(waiting_.back())) == level; waiting_.pop_back()) {
    if (round_.empty() || round_.back().unit != waiting_.back().unit)
      round_.push_back(std::move(waiting_.back()));
  }
}

void Update::eliminate(Executor& executor) {
  std::vector<std::uint8_t> goes_on(round_.size());
  for_round(executor, [&](std::size_t i, Executor& inner) {
    goes_on[i] = kept_.passes->eliminate(round_[i].unit, inner) ? 1 : 0;
  });
  for (std::size_t i = 0; i < round_.size(); ++i) {
    eliminated_.push_back(round_[i].unit);
    if (goes_on[i] != 0) waiting_.push_back({shape_.node(round_[i].unit).parent});
  }
  choose_round();
}

void Update::descend(Executor& executor) {
  for (const News& news : round_) {
    if (!news.pairs.empty()) disturbed_.push_back(news.unit);
  }
  std::vector<Descended> results(round_.size());
  for_round(executor, [&](std::size_t i, Executor& inner) {
    const std::uint32_t unit = round_[i].unit;
    results[i] =
        kept_.passes->descend(std::exchange(round_[i], {unit}),
                              std::ranges::binary_search(eliminated_, unit), draft_, inner);
  });
  for (std::size_t i = 0; i < round_.size(); ++i) {
    if (results[i].has_new_shortcuts) with_new_shortcuts_.push_back(round_[i].unit);
    for (News& news : results[i].for_children) {
      if (news.empty()) continue;
      const bool rows_alone =
          news.pairs.empty() && !pinned_.units.has_any_of(news.unit, eliminated_);
      (rows_alone ? to_sweep_ : waiting_).push_back(std::move(news));
    }
  }
  choose_round();
}

std::vector<TableCharge> Update::table_charges(const Answering& before, const Answering& after) {
  std::ranges::sort(disturbed_);
  std::vector<TableCharge> charges;
  for (std::size_t i = 0; pinned_.plan.centres && i < changes_.size(); ++i) {
    std::uint32_t unit = changed_.holders[i];
    while (std::ranges::binary_search(disturbed_, unit)) unit = shape_.node(unit).parent;
    charges.push_back({unit, amount_of(changes_[i], before, after, pinned_.plan, draft_),
                       changes_[i].after > changes_[i].before});
  }
  return charges;
}

void Update::settle_accounts(Executor& executor) {
  const Plan& plan = pinned_.plan;
  KeptPasses& passes = *kept_.passes;
  std::ranges::sort(with_new_shortcuts_);
  passes.update_bounds(with_new_shortcuts_, draft_, executor);

  OracleInfo info = newest_.info();
  const auto answers = index::attach(draft_.section, nullptr, info);
  const Answering before{newest_.graph(), *OracleAccess::state(newest_).index};
  const Answering after{graph_, *answers};
  std::vector<TableCharge> charges = table_charges(before, after);
  accounts_.diameter.update(changes_, changed_.longest_fell, before, after, plan, passes, executor);
  accounts_.classes_left += draft_.classes_left;
  const double bound = passes.customisation.diameter_bound;
  if (bound > plan.served.hi || bound * room_above_diameter < plan.needed.hi ||
      accounts_.classes_left > most_in_spare_classes * pinned_.spare_classes.members()) {
    draft_.plan_holds = false;
  }
  std::uint64_t& components =
      reinterpret_cast<index::SectionStart*>(draft_.section.data())->components;
  pinned_.index.write(&components, &passes.customisation.components, sizeof components);
  const bool table_holds = !plan.centres || accounts_.table.charge(std::move(charges), pinned_,
                                                                   passes, draft_, executor);
  step_ = table_holds ? Step::done : Step::table;
}

}  // namespace keyportal::stages
