// Every vertex carries one unit, and is thought of as an entrance and an exit. A round runs a
// depth-first search from each free source, uphill first, and no search enters what an earlier one
// of the round has seen. So one round costs one pass and finds many paths, and few rounds are
// needed. What the last, fruitless round reaches is the left side.
#include "stages/shape/separators/flow.hpp"

#include <limits>

#include "stages/support/loops.hpp"
#include "stages/support/search.hpp"

namespace keyportal::stages {
namespace {

constexpr std::uint32_t from_outside = none - 1;
constexpr std::uint32_t always = UINT32_MAX;

class Flow {
 public:
  Flow(const Network& piece, const Projection& projection, const Corridor& corridor,
       Executor& executor)
      : piece_(piece), high_(corridor.high), state_(piece.size()), sources_(piece.size()) {
    std::vector<std::uint32_t> ends(piece.size() > pass_grain ? piece.size() / pass_grain + 1 : 0);
    std::uint32_t count = 0;
    for_ranges(executor, piece.size(), pass_grain, [&](std::size_t begin, std::size_t end) {
      std::uint32_t next = begin;
      for (std::size_t v = begin; v < end; ++v) {
        const float height = projection.heights()[v][corridor.axis];
        state_[v] = {height, height <= corridor.low ? always : 0, 0, none, none, none};
        sources_[next] = v;
        next += static_cast<int>(height <= corridor.low) &
                static_cast<int>(projection.highest()[v][corridor.axis] > corridor.low);
      }
      (begin == 0 ? count : ends[begin / pass_grain]) = next;
    });
    for (std::size_t range = 1; range < ends.size(); ++range) {
      for (std::size_t i = range * pass_grain; i < ends[range]; ++i)
        sources_[count++] = sources_[i];
    }
    sources_.resize(count);
  }

  /// Uphill is toward the nearest sink.
  Flow(const Network& piece, std::span<const std::uint32_t> sources,
       std::span<const std::uint32_t> sinks)
      : piece_(piece), high_(0), state_(piece.size()), sources_(sources.begin(), sources.end()) {
    const Hops hops = breadth_first(piece, sinks);
    for (std::size_t v = 0; v < piece.size(); ++v) {
      state_[v] = {-static_cast<float>(hops.count[v]), 0, 0, none, none, none};
    }
    for (const std::uint32_t source : sources) state_[source].entered = always;
  }

  /// Returns whether the greatest flow is at most `most`.
  bool maximise(std::uint32_t most, Executor& executor) {
    for (std::uint32_t value = 0, before = none; value != before;) {
      before = value;
      ++round_;
      for (const std::uint32_t source : sources_) {
        if (state_[source].feeder == none && search(source) && ++value > most) return false;
        if (piece_.size() > pass_grain) executor.advance(0);
      }
    }
    return true;
  }

  [[nodiscard]] Cut cut(Executor& executor) const {
    Buffer<Side> sides(state_.size());
    for_ranges(executor, sides.size(), pass_grain, [&](std::size_t begin, std::size_t end) {
      const State* const states = state_.data();
      const std::uint32_t round = round_;
      for (std::size_t v = begin; v < end; ++v) {
        const bool blocked = states[v].feeder != none && states[v].exited != round;
        sides[v] = states[v].entered < round ? right : blocked ? separator : left;
      }
    });
    return Cut(std::move(sides));
  }

 private:
  struct State {
    float height;
    /// The last rounds that reached the entrance and the exit.
    std::uint32_t entered;
    std::uint32_t exited;
    /// The vertex whose flow comes in here.
    std::uint32_t feeder;
    /// On the search's trail: the exit before this entrance, and the entrance before this exit.
    std::uint32_t entered_from;
    std::uint32_t exited_through;
  };
  struct Step {
    std::uint32_t from;
    std::uint32_t to;
  };

  bool search(std::uint32_t source) {
    top_ = 0;
    leave(source, none);
    while (top_ > 0) {
      const Step step = steps_[--top_];
      State& next = state_[step.to];
      if (next.entered >= round_) continue;
      next.entered = round_;
      next.entered_from = step.from;
      if (next.feeder != none) {
        leave(next.feeder, step.to);
      } else if (next.height < high_) {
        leave(step.to, step.to);
      } else {
        augment(step.to);
        return true;
      }
    }
    return false;
  }

  /// Offers the steps from the exit of `v`, with the one to the highest neighbour on top.
  void leave(std::uint32_t v, std::uint32_t through) {
    state_[v].exited = round_;
    state_[v].exited_through = through;
    const std::size_t room = top_ + piece_.degree(v) + 2;
    if (steps_.size() < room) steps_.resize(2 * room + 64);
    Step* const steps = steps_.data();
    const std::uint32_t round = round_;
    std::size_t top = top_;
    steps[top] = {v, v};
    top += state_[v].entered < round ? 1 : 0;
    std::size_t best = top;
    float best_height = -std::numeric_limits<float>::infinity();
    for (const std::uint32_t w : piece_.neighbours(v)) {
      if (state_[w].entered >= round) continue;
      best = state_[w].height > best_height ? top : best;
      best_height = std::max(best_height, state_[w].height);
      steps[top++] = {v, w};
    }
    if (best < top) std::swap(steps[best], steps[top - 1]);
    top_ = top;
  }

  void augment(std::uint32_t sink) {
    std::uint32_t v = sink;
    for (std::uint32_t entrance = sink; entrance != none; entrance = state_[v].exited_through) {
      v = state_[entrance].entered_from;
      state_[entrance].feeder = v == entrance ? none : v;
    }
    state_[v].feeder = from_outside;
  }

  const Network& piece_;
  float high_;
  Buffer<State> state_;
  /// Only those with a neighbour that is no source.
  Buffer<std::uint32_t> sources_;
  Buffer<Step> steps_;
  std::size_t top_ = 0;
  std::uint32_t round_ = 0;
};

}  // namespace

Cut minimum_cut(const Network& piece, const Projection& projection, const Corridor& corridor,
                std::uint32_t most, Executor& executor) {
  Flow flow(piece, projection, corridor, executor);
  return flow.maximise(most, executor) ? flow.cut(executor) : Cut();
}

Cut minimum_cut(const Network& piece, std::span<const std::uint32_t> sources,
                std::span<const std::uint32_t> sinks, std::uint32_t most, Executor& executor) {
  Flow flow(piece, sources, sinks);
  return flow.maximise(most, executor) ? flow.cut(executor) : Cut();
}

}  // namespace keyportal::stages
