// A build as a oneTBB flow graph of phases. A driver lists them:
//
//   const auto shape = flow.phase("shape", make_shape, network, take(subdivision), cap);
//
// makes a node that calls make_shape(network, subdivision, cap, executor) once the phases among
// its arguments are done, and whose result later phases can name in turn. Phases that do not need
// each other run at once. A result is freed when the last phase that reads it ends.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "pipeline/flow/scheduler.hpp"

namespace keyportal::pipeline {

/// The result of a phase, from when that has run.
template <class Value>
class Phase {
 public:
  /// A value that is there already.
  explicit Phase(std::shared_ptr<Value> given) : slot_(std::make_shared<Slot>(std::move(given))) {}

  /// It may outlive the build.
  [[nodiscard]] const std::shared_ptr<Value>& value() const { return *slot_; }
  [[nodiscard]] std::optional<Scheduler::Node> node() const { return node_; }

 private:
  friend class FlowGraph;
  using Slot = std::shared_ptr<Value>;

  Phase() = default;

  std::shared_ptr<Slot> slot_ = std::make_shared<Slot>();
  std::optional<Scheduler::Node> node_;
};

/// An argument that the phase may move from. Only phases that come after it may name the same
/// result, and they must not read the parts that it took.
template <class Value>
struct Taken : Phase<Value> {};

template <class Value>
Taken<Value> take(const Phase<Value>& phase) {
  return {phase};
}

namespace argument {

template <class Plain>
const Plain& value_of(const Plain& plain) {
  return plain;
}
template <class Value>
const Value& value_of(const Phase<Value>& phase) {
  return *phase.value();
}
template <class Value>
Value&& value_of(const Taken<Value>& phase) {
  return std::move(*phase.value());
}

template <class... Arguments>
std::vector<Scheduler::Node> nodes_of(const Arguments&... arguments) {
  std::vector<Scheduler::Node> nodes;
  [[maybe_unused]] const auto add = [&](const auto& one) {
    if constexpr (requires { one.node(); }) {
      if (const auto node = one.node()) nodes.push_back(*node);
    }
  };
  (add(arguments), ...);
  return nodes;
}

}  // namespace argument

class FlowGraph {
 public:
  /// Within Run::execute.
  FlowGraph(Run& run, std::uint64_t vertices, std::optional<TaskId> before)
      : scheduler_(run, vertices, before) {}

  /// Calls step(arguments..., executor). Arguments that are no phases are copied.
  template <class Step, class... Arguments>
  auto phase(std::string_view stage, Step step, Arguments... arguments) {
    using Result =
        decltype(step(argument::value_of(arguments)..., std::declval<stages::Executor&>()));
    Phase<Result> result;
    const auto body = [=](stages::Executor& executor) {
      *result.slot_ = std::make_shared<Result>(step(argument::value_of(arguments)..., executor));
      return std::vector<Job>();
    };
    result.node_ = scheduler_.add(stage, argument::nodes_of(arguments...), body);
    return result;
  }

  /// Calls list(result, arguments..., executor) for the jobs that fill in the result.
  template <class Result, class List, class... Arguments>
  Phase<Result> jobs(std::string_view stage, List list, Arguments... arguments) {
    Phase<Result> result;
    const auto body = [=](stages::Executor& executor) {
      *result.slot_ = std::make_shared<Result>();
      return list(*result.value(), argument::value_of(arguments)..., executor);
    };
    result.node_ = scheduler_.add(stage, argument::nodes_of(arguments...), body);
    return result;
  }

  /// Runs all phases. Throws what the first to fail threw, or Cancelled.
  void run() { scheduler_.run(); }

 private:
  Scheduler scheduler_;
};

}  // namespace keyportal::pipeline
