// The Oracle handle: it checks arguments, and leaves queries to the index and bytes to file/.
#include <fmt/core.h>

#include <algorithm>
#include <keyportal/errors.hpp>
#include <keyportal/oracle.hpp>

#include "core/src/graph/id_table.hpp"
#include "core/src/layer/layer.hpp"
#include "core/src/oracle_state.hpp"
#include "core/src/parallel/thread_loops.hpp"
#include "core/src/search/components.hpp"

namespace keyportal {
namespace {

template <class Id>
Vertex find_vertex(const VertexIds& ids, Id id) {
  if (const std::optional<Vertex> found = ids.find(id)) return *found;
  throw UnknownVertexError("", 0, fmt::format("unknown vertex \"{}\"{}", id, hint_at_ids(ids)));
}

}  // namespace

void refuse_index(std::uint32_t index, std::uint32_t count) {
  throw UnknownVertexError(
      "", 0, fmt::format("vertex index {} is out of range: there are {} vertices", index, count));
}

Vertex highest_of(std::span<const Vertex> vertices) {
  Vertex highest;
  for (const Vertex vertex : vertices) highest.index = std::max(highest.index, vertex.index);
  return highest;
}

void check_pair_counts(std::size_t sources, std::size_t targets, std::size_t room) {
  if (sources == targets && sources == room) return;
  throw UsageError(fmt::format("{} sources, {} targets and room for {} distances do not match",
                               sources, targets, room));
}

std::string_view method_name(Method method) noexcept {
  if (method == Method::thorup) return "thorup";
  return method == Method::additive ? "additive" : "gu-xu";
}

Method parse_method(std::string_view name) {
  for (const Method method : {Method::gu_xu, Method::thorup, Method::additive}) {
    if (name == method_name(method)) return method;
  }
  throw UsageError(fmt::format("unknown method \"{}\": use gu-xu, thorup or additive", name));
}

std::string_view sweeps_name(Sweeps sweeps) noexcept {
  if (sweeps == Sweeps::dijkstra) return "dijkstra";
  return sweeps == Sweeps::products ? "products" : "auto";
}

Sweeps parse_sweeps(std::string_view name) {
  for (const Sweeps sweeps : {Sweeps::automatic, Sweeps::dijkstra, Sweeps::products}) {
    if (name == sweeps_name(sweeps)) return sweeps;
  }
  throw UsageError(fmt::format("unknown sweeps \"{}\": use auto, dijkstra or products", name));
}

Oracle::State::State(file::Source made_from, std::shared_ptr<const file::Pages> memory,
                     const file::Sections& within, Buffer<std::byte> encoded, Loops* checking)
    : vertex_count(made_from.graph.vertex_count()),
      source(std::move(made_from)),
      pages(std::move(memory)),
      source_section(std::move(encoded)),
      sections(within),
      info{.vertices = vertex_count,
           .edges = source.graph.edges().size(),
           .method = source.recipe.method,
           .epsilon = source.recipe.epsilon,
           .eta = source.recipe.eta,
           .bytes = file::header_bytes + sections.index.size() + sections.source.size(),
           .format_version = sections.version,
           .directed = source.graph.directed(),
           .sweeps = source.recipe.sweeps} {
  index = index::attach(sections.index, checking, info);
}

Oracle::State::State(std::unique_ptr<const layer::Layer> over,
                     std::span<const std::byte> stored_source, Buffer<std::byte> encoded)
    : vertex_count(over->translation().graph().vertex_count()),
      source_section(std::move(encoded)),
      layer(over.get()) {
  const State& inner = OracleAccess::state(layer->answering());
  index = std::move(over);
  source = {layer->translation().graph(), inner.source.recipe};
  source.recipe.keep_metres = layer->translation().code().keeps_metres();
  pages = inner.pages;
  sections = {inner.sections.index, stored_source, inner.sections.version};
  info = inner.info;
  info.vertices = vertex_count;
  info.edges = source.graph.edges().size();
  info.bytes = file::header_bytes + sections.index.size() + sections.source.size();
  info.turns = source.graph.has_turns();
  info.keeps_metres = source.recipe.keep_metres;
}

std::shared_ptr<stages::Shape> Oracle::State::kept_shape() const {
  const ForkAwareLock lock(shape_lock_);
  return shape_;
}

std::shared_ptr<stages::Shape> Oracle::State::keep_shape(
    std::shared_ptr<stages::Shape> shape) const {
  const ForkAwareLock lock(shape_lock_);
  if (!shape_) shape_ = std::move(shape);
  return shape_;
}

Oracle::Oracle(std::shared_ptr<const State> state) : state_(std::move(state)) {}

Oracle OracleAccess::just_built(file::Source source, Buffer<std::byte> encoded, file::Pages index) {
  const file::Sections sections{index.bytes(), encoded};
  return Oracle(std::make_shared<const State>(std::move(source),
                                              std::make_shared<file::Pages>(std::move(index)),
                                              sections, std::move(encoded), nullptr));
}

Oracle OracleAccess::updated(file::Source source, std::shared_ptr<const file::Pages> index,
                             std::uint64_t source_bytes) {
  const file::Sections sections{index->bytes(), {}};
  auto state = std::make_shared<State>(std::move(source), std::move(index), sections,
                                       Buffer<std::byte>(), nullptr);
  state->info.bytes += source_bytes;
  return Oracle(std::move(state));
}

Oracle OracleAccess::layered(layer::Translation translation, Oracle inner,
                             std::span<const std::byte> stored_source, Buffer<std::byte> encoded) {
  auto state = std::make_shared<State>(
      std::make_unique<layer::Layer>(std::move(translation), std::move(inner)), stored_source,
      std::move(encoded));
  if (state->info.turns)
    state->info.components = search::strong_components(state->source.graph).count;
  return Oracle(std::move(state));
}

Oracle OracleAccess::layered_update(layer::Translation translation, Oracle inner,
                                    std::uint64_t source_bytes, std::uint64_t components) {
  auto state = std::make_shared<State>(
      std::make_unique<layer::Layer>(std::move(translation), std::move(inner)),
      std::span<const std::byte>(), Buffer<std::byte>());
  state->info.bytes += source_bytes;
  if (state->info.turns) state->info.components = components;
  return Oracle(std::move(state));
}

const Oracle& OracleAccess::indexed(const Oracle& oracle, Loops& loops) {
  const layer::Layer* const layer = state(oracle).layer;
  return layer != nullptr ? layer->inner(loops) : oracle;
}

Oracle OracleAccess::with_graph(const Oracle& oracle, Graph graph) {
  const State& old = state(oracle);
  return Oracle(std::make_shared<const State>(file::Source{std::move(graph), old.source.recipe},
                                              old.pages, old.sections, Buffer<std::byte>(),
                                              nullptr));
}

void check_keeps_metres(const Oracle& oracle) {
  if (oracle.info().keeps_metres) return;
  throw UsageError(
      "the oracle keeps no metres: build it with --cost time --epsilon 0 --keep-metres");
}

Oracle OracleAccess::open(const std::filesystem::path& path, const OpenOptions& options,
                          Loops& loops) {
  try {
    file::LoadedFile loaded = file::load_container(path, options, loops);
    file::Source source =
        file::decode_source(loaded.sections.source, loaded.sections.version, loops);
    std::optional<layer::Translation> translation;
    if (source.is_layered()) {
      translation.emplace(source.graph, std::exchange(source.recipe.keep_metres, false), loops);
      source.graph = Graph(translation->indexed_vertices());
    }
    Oracle indexed(std::make_shared<const State>(
        std::move(source), std::make_shared<file::Pages>(std::move(loaded.pages)), loaded.sections,
        Buffer<std::byte>(), &loops));
    return translation ? layered(*translation, indexed, loaded.sections.source) : indexed;
  } catch (const OracleFileError& error) {
    throw OracleFileError(path.string(), 0, error.cause());
  }
}

Oracle Oracle::open(const std::filesystem::path& path, const OpenOptions& options) {
  ThreadLoops loops(options.threads);
  return OracleAccess::open(path, options, loops);
}

void Oracle::save(const std::filesystem::path& path) const { save_with(path, {}); }

void Oracle::save_with(const std::filesystem::path& path, const SaveOptions& options) const {
  ThreadLoops loops(options.threads);
  file::ContainerWriter writer(path);
  if (state_->sections.source.empty()) {
    writer.write({state_->sections.index, encode_source(state_->source, loops)}, loops);
  } else if (state_->source_section.empty()) {
    // The old checksums are kept, so that saving cannot hide damage that opening did not look for.
    writer.copy(state_->pages->bytes(), loops);
  } else {
    writer.write(state_->sections, loops);
  }
  writer.commit();
}

Vertex Oracle::vertex(std::string_view id) const { return find_vertex(graph().ids(), id); }

Vertex Oracle::vertex(std::int64_t id) const { return find_vertex(graph().ids(), id); }

std::string Oracle::id(Vertex vertex) const { return graph().ids().name(vertex); }

double Oracle::distance(Vertex u, Vertex v) const {
  check_range(u, v, state_->vertex_count);
  return state_->index->distance(u.index, v.index);
}

void Oracle::distances(std::span<const Vertex> sources, std::span<const Vertex> targets,
                       std::span<double> out) const {
  check_pair_counts(sources.size(), targets.size(), out.size());
  if (out.empty()) return;
  check_range(highest_of(sources), highest_of(targets), state_->vertex_count);
  state_->index->distances(sources, targets, out);
}

Travel Oracle::travel(Vertex u, Vertex v) const {
  check_keeps_metres(*this);
  check_range(u, v, state_->vertex_count);
  const layer::Layer& layer = *state_->layer;
  return layer.translation().code().unpack(layer.packed_distance(u, v));
}

std::uint64_t Oracle::probes(Vertex u, Vertex v) const {
  check_range(u, v, state_->vertex_count);
  return state_->index->probes(u.index, v.index);
}

const Graph& Oracle::graph() const noexcept { return state_->source.graph; }

const OracleInfo& Oracle::info() const noexcept { return state_->info; }

std::vector<VertexRole> Oracle::roles(std::uint64_t scale) const {
  if (scale >= state_->info.scales) {
    throw UsageError(fmt::format("there is no scale {}: the oracle has {}, counted from 0", scale,
                                 state_->info.scales));
  }
  return state_->index->roles(scale);
}

}  // namespace keyportal
