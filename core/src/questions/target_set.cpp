// A search settles vertices by their true distances, and the oracle is asked about the targets that
// it meets. No answer is shorter than its distance. So once the frontier has passed the worst
// answer that is still wanted, no other target can be among the best, and the result is the very
// one that asking about all would give. The search ignores turns, which only makes it shorter.
#include <bit>
#include <keyportal/nearby.hpp>
#include <mutex>
#include <numeric>

#include "core/src/graph/graph_state.hpp"
#include "core/src/questions/best_matches.hpp"
#include "core/src/questions/site_answers.hpp"
#include "core/src/search/dijkstra.hpp"

namespace keyportal {

class TargetSet::State {
 public:
  /// Without `targets`, these are all vertices. `direction` is that in which a source is left.
  State(Oracle oracle, std::optional<std::span<const Location>> targets, index::Direction direction)
      : oracle_(std::move(oracle)),
        direction_(direction),
        every_vertex_(!targets),
        size_(targets ? targets->size() : vertex_count()) {
    if (targets) targets_.assign(targets->begin(), targets->end());
    sites_ = sites_of(oracle_.graph(), targets_, opposite(direction));
  }

  [[nodiscard]] std::vector<std::vector<Match>> find(std::span<const Location> locations,
                                                     const NearbyLimits& limits) const {
    const std::vector<Site> sources = sites_of(oracle_.graph(), locations, direction_);
    std::vector<BestMatches> best(sources.size(), BestMatches(limits));
    std::vector<std::size_t> unfinished;
    std::unique_ptr<Searcher> searcher = is_worth_searching(limits) ? take_searcher() : nullptr;
    for (std::size_t i = 0; i < sources.size(); ++i) {
      if (!locations[i].known() || (searcher && searcher->run(*this, sources[i], best[i])))
        continue;
      best[i] = BestMatches(limits);
      unfinished.push_back(i);
    }
    if (searcher) idle_.put(std::move(searcher));
    ask_about_all(sources, unfinished, best);
    std::vector<std::vector<Match>> matches;
    matches.reserve(best.size());
    for (BestMatches& one : best) matches.push_back(std::move(one).sorted());
    return matches;
  }

  /// The same targets for sources that are reached.
  [[nodiscard]] const State& turned() const {
    if (towards()) return *this;
    std::call_once(turning_, [this] {
      turned_ = std::make_unique<State>(
          oracle_, every_vertex_ ? std::nullopt : std::optional(std::span(targets_)),
          opposite(direction_));
    });
    return *turned_;
  }

 private:
  /// Settling a vertex takes about as long as this many cells of a matrix.
  static constexpr std::size_t cells_like_a_vertex = 8;

  /// It serves any set on any lengths of its graph, one search at a time.
  class Searcher {
   public:
    Searcher(const Graph& graph, bool towards)
        : distances_(graph.vertex_count()),
          ball_(search::Adjacency::of(graph, towards), distances_) {}

    /// Returns false where the search has grown too large.
    bool run(const State& set, const Site& source, BestMatches& best) {
      // An answer may be shorter than its distance by the guarantee's rounding.
      constexpr double rounding = 1 - 2e-9;
      start(set, source);
      for (std::size_t left = set.most_settled();; --left) {
        const auto* const next = ball_.next();
        if (next == nullptr || rounding * next->distance > best.bound()) break;
        if (left == 0) return false;
        meet(set, next->vertex);
        ball_.settle();
        if (best.missing() > 0 && found_.size() - asked_ >= best.missing()) ask(set, source, best);
      }
      ask(set, source, best);
      return true;
    }

   private:
    /// A target on the source's own edge may be nearer than both of its ends.
    void start(const State& set, const Site& source) {
      for (const std::size_t target : found_) {
        if (target < met_.size()) met_[target] = false;
      }
      met_.resize(std::max(met_.size(), set.sites_.size()));
      found_.clear();
      asked_ = 0;
      distances_.clear();
      ball_.start(set.oracle_.graph().edges());
      for (std::uint32_t i = 0; i < source.end().count; ++i)
        ball_.reach(source.end().exits[i], source.end().offsets[i]);
      if (source.on_edge() && !set.every_vertex_) meet(set, source.location().from.index);
    }

    void meet(const State& set, std::uint32_t vertex) {
      if (set.every_vertex_) return found_.push_back(vertex);
      const std::size_t bucket = set.bucket_of(vertex);
      for (std::size_t i = set.first_in_[bucket]; i < set.first_in_[bucket + 1]; ++i) {
        const auto [at, target] = set.in_bucket_[i];
        if (at != vertex) continue;
        if (!met_[target]) found_.push_back(target);
        met_[target] = true;
      }
    }

    void ask(const State& set, const Site& source, BestMatches& best) {
      const auto targets = std::span(found_).subspan(std::exchange(asked_, found_.size()));
      set.ask({&source, 1}, targets, answers_);
      for (std::size_t i = 0; i < targets.size(); ++i) best.offer(targets[i], answers_[i]);
      best.tighten();
    }

    search::DistanceArray distances_;
    search::Dijkstra<search::DistanceArray> ball_;
    std::vector<bool> met_;
    std::vector<std::size_t> found_;
    std::size_t asked_ = 0;
    std::vector<double> answers_;
  };

  /// A searcher has an array as long as the graph, and so is kept for the next call.
  class IdleSearchers {
   public:
    std::unique_ptr<Searcher> take(const Graph& graph, bool towards) {
      std::unique_ptr<Searcher> searcher;
      if (const ForkAwareLock lock(lock_); !all_.empty()) {
        searcher = std::move(all_.back());
        all_.pop_back();
      }
      return searcher ? std::move(searcher) : std::make_unique<Searcher>(graph, towards);
    }

    void put(std::unique_ptr<Searcher> searcher) {
      const ForkAwareLock lock(lock_);
      all_.push_back(std::move(searcher));
    }

   private:
    LockWord lock_;
    std::vector<std::unique_ptr<Searcher>> all_;
  };

  [[nodiscard]] std::uint32_t vertex_count() const { return oracle_.graph().vertex_count(); }

  [[nodiscard]] bool towards() const { return direction_ == index::backward; }

  /// A search that is given up has then taken as long as asking about all targets does.
  [[nodiscard]] std::size_t most_settled() const { return size_ / cells_like_a_vertex + 16; }

  [[nodiscard]] bool is_worth_searching(const NearbyLimits& limits) const {
    const double likely_settled = 1.0 * limits.count * vertex_count() / (size_ + 1);
    return limits.radius < HUGE_VAL || likely_settled < most_settled();
  }

  /// Vertices that follow each other stay together, and a grid's columns are spread.
  [[nodiscard]] std::size_t bucket_of(std::uint64_t vertex) const {
    return (vertex + 101 * (vertex >> bucket_bits_)) & ((std::uint64_t{1} << bucket_bits_) - 1);
  }

  /// Lists each target on an edge at both of its ends.
  void list_by_vertex() const {
    const auto for_ends = [&](const auto& visit) {
      for (std::size_t target = 0; target < sites_.size(); ++target) {
        const Location& at = sites_[target].location();
        if (at.known()) visit(at.from.index, target);
        if (at.to != at.from) visit(at.to.index, target);
      }
    };
    first_in_.assign((std::size_t{1} << bucket_bits_) + 1, 0);
    for_ends([&](std::uint32_t vertex, std::size_t /*target*/) { ++first_in_[bucket_of(vertex)]; });
    std::partial_sum(first_in_.begin(), first_in_.end(), first_in_.begin());
    in_bucket_.resize(first_in_.back());
    for_ends([&](std::uint32_t vertex, std::size_t target) {
      in_bucket_[--first_in_[bucket_of(vertex)]] = {vertex, target};
    });
  }

  std::unique_ptr<Searcher> take_searcher() const {
    if (!every_vertex_) std::call_once(listed_, [this] { list_by_vertex(); });
    return idle_.take(oracle_.graph(), towards());
  }

  /// A row of answers for each source; or towards them, for each target.
  void ask(std::span<const Site> sources, std::span<const std::size_t> targets,
           std::vector<double>& answers) const {
    answers.resize(sources.size() * targets.size());
    const auto plain = [](const Site& site) { return site.is_plain_vertex(); };
    if (std::all_of(sources.begin(), sources.end(), plain) &&
        (every_vertex_ ||
         std::all_of(targets.begin(), targets.end(), [&](auto i) { return plain(sites_[i]); }))) {
      std::vector<Vertex> from(sources.size());
      std::vector<Vertex> to(targets.size());
      std::transform(sources.begin(), sources.end(), from.begin(),
                     [](auto& site) { return site.location().from; });
      std::transform(targets.begin(), targets.end(), to.begin(),
                     [&](std::size_t i) { return vertex_of(i); });
      if (towards()) std::swap(from, to);
      return vertex_matrix(oracle_, from, to, answers.data(), to.size());
    }
    std::vector<Site> sites;
    sites.reserve(targets.size());
    for (const std::size_t i : targets)
      sites.push_back(every_vertex_
                          ? Site(oracle_.graph(), Location::at(vertex_of(i)), opposite(direction_))
                          : sites_[i]);
    if (towards()) return site_matrix(oracle_, sites, sources, {answers.data(), sources.size()});
    site_matrix(oracle_, sources, sites, {answers.data(), targets.size()});
  }

  [[nodiscard]] Vertex vertex_of(std::size_t target) const {
    return every_vertex_ ? Vertex{static_cast<std::uint32_t>(target)}
                         : sites_[target].location().from;
  }

  void ask_about_all(std::span<const Site> all, std::span<const std::size_t> chosen,
                     std::span<BestMatches> best) const {
    constexpr std::size_t most_rows = 256;
    constexpr std::size_t cells_at_once = std::size_t{1} << 18;
    std::vector<double> answers;
    for (std::size_t row = 0; row < chosen.size(); row += most_rows) {
      const auto some = chosen.subspan(row, std::min(most_rows, chosen.size() - row));
      std::vector<Site> sources;
      for (const std::size_t i : some) sources.push_back(all[i]);
      std::vector<std::size_t> targets;
      for (std::size_t first = 0; first < size_; first += targets.size()) {
        targets.resize(std::min(cells_at_once / some.size(), size_ - first));
        std::iota(targets.begin(), targets.end(), first);
        ask(sources, targets, answers);
        const std::size_t down = towards() ? 1 : targets.size();
        const std::size_t across = towards() ? some.size() : 1;
        for (std::size_t i = 0; i < some.size(); ++i) {
          BestMatches& own = best[some[i]];
          for (std::size_t j = 0; j < targets.size(); ++j)
            own.offer(first + j, answers[i * down + j * across]);
        }
      }
    }
  }

  Oracle oracle_;
  index::Direction direction_;
  bool every_vertex_;
  std::size_t size_;
  std::vector<Location> targets_;
  std::vector<Site> sites_;
  IdleSearchers& idle_ = towards() ? GraphAccess::family(oracle_.graph()).get<IdleSearchers, 1>()
                                   : GraphAccess::family(oracle_.graph()).get<IdleSearchers>();
  mutable std::once_flag turning_;
  mutable std::unique_ptr<const State> turned_;
  /// A hash table of the targets at each vertex, from the first search on.
  unsigned bucket_bits_ = std::bit_width(std::min<std::size_t>(4 * size_, vertex_count()));
  mutable std::once_flag listed_;
  mutable std::vector<std::size_t> first_in_;
  mutable std::vector<std::pair<std::uint32_t, std::size_t>> in_bucket_;
};

TargetSet::TargetSet(const Oracle& oracle)
    : state_(std::make_shared<const State>(oracle, std::nullopt, index::forward)) {}

TargetSet::TargetSet(const Oracle& oracle, std::span<const Location> targets)
    : state_(std::make_shared<const State>(oracle, targets, index::forward)) {}

TargetSet TargetSet::towards() const {
  TargetSet set = *this;
  set.state_ = {state_, &state_->turned()};
  return set;
}

std::vector<Match> TargetSet::find(const Location& source, const NearbyLimits& limits) const {
  return std::move(state_->find({&source, 1}, limits)[0]);
}

std::vector<std::vector<Match>> TargetSet::find_each(std::span<const Location> sources,
                                                     const NearbyLimits& limits) const {
  return state_->find(sources, limits);
}

}  // namespace keyportal
