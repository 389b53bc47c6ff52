// Picks the driver of a method, and runs its flow graph: from a graph, from an oracle and changes,
// or from file to file.
#include <keyportal/build.hpp>

#include "core/src/graph/graph_state.hpp"
#include "core/src/layer/layer.hpp"
#include "core/src/oracle_state.hpp"
#include "core/src/read/draft.hpp"
#include "pipeline/methods/methods.hpp"
#include "pipeline/options.hpp"
#include "pipeline/runtime/run.hpp"

namespace keyportal {
namespace {

namespace fs = std::filesystem;
using pipeline::checked_recipe;
using pipeline::FlowGraph;
using pipeline::is_default;
using pipeline::Phase;
using pipeline::recipe_of_rebuild;
using pipeline::Run;
using pipeline::threads_for;
using stages::Executor;
using stages::IndexImage;

/// A byte of a map, or of a packed file, can be an edge. A pipe has no size, and gets all threads.
std::uint64_t threads_for_file(const fs::path& file) {
  std::error_code unknown;
  return fs::file_size(file, unknown) / pipeline::items_a_thread;
}

/// What an oracle is made from, and the graph that its index is built of.
struct Subject {
  file::Source source;
  Graph indexed;
  /// Where the two graphs differ.
  std::optional<layer::Translation> translation{};
};

Subject layered(const file::Source& source, Executor& executor) {
  // While the edges are sorted and linked.
  constexpr std::uint64_t bytes_a_move = 80;
  const layer::Translation translation(source.graph, source.recipe.keep_metres, executor);
  executor.memory().foresee(bytes_a_move * translation.turns().most_turns(executor), "the turns",
                            "a graph whose vertices have fewer arcs, or a higher memory limit");
  return {source, translation.indexed_graph(executor), translation};
}

Subject changed(const Oracle& old, std::span<const Edge> changes, const Recipe& recipe,
                Loops& loops) {
  const Graph graph = GraphAccess::with_lengths(old.graph(), changes, loops);
  const layer::Layer* const layer = OracleAccess::state(old).layer;
  if (layer == nullptr) return {{graph, recipe}, graph};
  const std::array edges{old.graph().edges(), graph.edges()};
  const auto arcs = collect(
      loops, edges[0].size(), [&](std::size_t i) { return edges[0][i] != edges[1][i]; },
      [](std::uint32_t i) { return i; });
  const layer::Translation translation = layer->translation().of(graph);
  return {{graph, recipe},
          GraphAccess::with_lengths(layer->inner(loops).graph(),
                                    translation.indexed_changes(arcs, loops), loops),
          translation};
}

Oracle frozen(const Subject& subject, IndexImage image, Buffer<std::byte> encoded) {
  if (!subject.translation) return std::move(image).freeze(subject.source, std::move(encoded));
  file::Source inner{subject.indexed, subject.source.recipe};
  inner.recipe.keep_metres = false;
  const std::span<const std::byte> stored = encoded;
  return OracleAccess::layered(*subject.translation, std::move(image).freeze(inner, {}), stored,
                               std::move(encoded));
}

/// One call of the library: its steps in turn, on the threads of one run.
class Call {
 public:
  Call(const BuildOptions& options, std::uint64_t useful_threads, const fs::path* output = nullptr)
      : run_(options, useful_threads), output_(output) {}

  /// steps() returns the oracle.
  template <class Steps>
  Oracle run(const Steps& steps) {
    std::optional<Oracle> oracle;
    run_.execute([&] { oracle = steps(); });
    if (file_) file_->commit();
    run_.finish();
    return std::move(oracle).value();
  }

  /// Returns step(executor), which makes a graph or reads an oracle. What that holds is not charged
  /// to the build.
  template <class Step>
  auto load(std::string_view stage, const Step& step) {
    auto result = run_.in_turn(stage, step);
    run_.memory().reconsider();
    return result;
  }

  Oracle build(const Graph& graph, const Recipe& recipe) {
    Subject subject{{graph, recipe}, graph};
    if (subject.source.is_layered())
      subject =
          load("turns", [&](Executor& executor) { return layered(subject.source, executor); });
    FlowGraph flow = start(subject.indexed);
    return finish(flow, fresh_index(flow, subject.indexed, recipe), subject, {});
  }

  Oracle rebuild(const Oracle& old, std::span<const Edge> changes, const Recipe& recipe) {
    const Subject subject = run_.in_turn(
        "changes", [&](Executor& executor) { return changed(old, changes, recipe, executor); });
    const Graph& graph = subject.indexed;
    const file::Sections& sections = OracleAccess::state(old).sections;
    const auto earlier =
        sections.version == file::format_version ? sections.source : std::span<const std::byte>();
    FlowGraph flow = start(graph);
    if (!is_default(recipe))
      return finish(flow, fresh_index(flow, graph, recipe), subject, earlier);
    const Oracle& before = OracleAccess::indexed(old);
    const std::shared_ptr<stages::Shape> kept = OracleAccess::state(before).kept_shape();
    const auto shape = kept ? Phase(kept) : shape_of_oracle(flow, before);
    Oracle next = finish(flow, default_index(flow, shape, graph, recipe), subject, earlier);
    if (!kept) shape.value()->leave_account();
    OracleAccess::state(OracleAccess::indexed(next))
        .keep_shape(OracleAccess::state(before).keep_shape(shape.value()));
    return next;
  }

 private:
  FlowGraph start(const Graph& graph) {
    if (output_ != nullptr) file_.emplace(*output_);
    return {run_, graph.vertex_count(), run_.last_in_turn()};
  }

  Phase<IndexImage> default_index(FlowGraph& flow, const Phase<stages::Shape>& shape,
                                  const Graph& graph, const Recipe& recipe) {
    return default_phases(flow, shape, graph, recipe, stages::Room::tight,
                          file_ ? &*file_ : nullptr)
        .image;
  }

  Phase<IndexImage> fresh_index(FlowGraph& flow, const Graph& graph, const Recipe& recipe) {
    if (is_default(recipe)) return default_index(flow, default_shape(flow, graph), graph, recipe);
    if (recipe.method == Method::gu_xu) return paper_index(flow, graph, recipe);
    if (recipe.method == Method::thorup) return thorup_index(flow, graph, recipe);
    return additive_index(flow, graph, recipe);
  }

  /// `earlier` is as for file::encode_source.
  Oracle finish(FlowGraph& flow, const Phase<IndexImage>& index, const Subject& subject,
                std::span<const std::byte> earlier) {
    const auto encode = [&](Executor& executor) {
      return encode_source(subject.source, executor, earlier);
    };
    const auto freeze = [&](IndexImage image, Buffer<std::byte> encoded, Executor& /*executor*/) {
      return frozen(subject, std::move(image), std::move(encoded));
    };
    const auto save = [&](const Oracle& oracle, Executor& executor) {
      file_->write(OracleAccess::state(oracle).sections, executor);
      return true;
    };
    const auto encoded = flow.phase("encode", encode);
    const auto oracle = flow.phase("freeze", freeze, take(index), take(encoded));
    if (file_) flow.phase(pipeline::saving_stage, save, oracle);
    flow.run();
    return *oracle.value();
  }

  Run run_;
  const fs::path* output_;
  std::optional<file::ContainerWriter> file_;
};

/// Reading has a progress callback of its own.
BuildOptions silent_while_reading(BuildOptions options) {
  if (!options.progress) return options;
  options.progress = [show = std::move(options.progress)](const Progress& now) {
    if (now.stage != pipeline::reading_stage && now.stage != pipeline::opening_stage) show(now);
  };
  return options;
}

}  // namespace

Oracle build(const Graph& graph, const BuildOptions& options) {
  const Recipe recipe = checked_recipe(options);
  if (graph.directed()) check_directed_options(options);
  Call call(options, threads_for(graph));
  return call.run([&] { return call.build(graph, recipe); });
}

Oracle rebuild(const Oracle& oracle, std::span<const Edge> changes, const BuildOptions& options) {
  const Recipe recipe = recipe_of_rebuild(oracle, options);
  Call call(options, threads_for(oracle.graph()));
  return call.run([&] { return call.rebuild(oracle, changes, recipe); });
}

Oracle build_file(const fs::path& graph, const fs::path& output, const BuildOptions& options,
                  const FileOptions& files) {
  const Recipe recipe = checked_recipe(options);
  if (files.reading.directed) check_directed_options(options);
  Call call(silent_while_reading(options), threads_for_file(graph), &output);
  return call.run([&] {
    const Graph read = call.load(pipeline::reading_stage, [&](Executor& executor) {
      return read::read_graph(graph, files.reading, executor);
    });
    if (files.graph_read) files.graph_read(read);
    return call.build(read, recipe);
  });
}

Oracle rebuild_file(const fs::path& oracle, const fs::path& changes, const fs::path& output,
                    const BuildOptions& options, const FileOptions& files) {
  Call call(silent_while_reading(options), threads_for_file(oracle), &output);
  // It is freed only once the new file is in its place.
  std::optional<Oracle> kept;
  return call.run([&] {
    const Oracle& old = kept.emplace(call.load(pipeline::opening_stage, [&](Executor& executor) {
      return OracleAccess::open(oracle, files.opening, executor);
    }));
    const Recipe recipe = recipe_of_rebuild(old, options);
    std::vector<std::string> notes;
    const std::vector<Edge> read = call.load(pipeline::reading_stage, [&](Executor& executor) {
      return read::read_changes(changes, old.graph(), files.reading, &notes, executor);
    });
    if (files.changes_read) files.changes_read(old.graph(), read, notes);
    return call.rebuild(old, read, recipe);
  });
}

}  // namespace keyportal
