// Ids and graphs: from arrays, and from files.
#include <keyportal/errors.hpp>
#include <keyportal/read.hpp>

#include "apps/python/native/waiting.hpp"
#include "core/src/graph/antimeridian.hpp"
#include "core/src/read/text/systems.hpp"

namespace keyportal::python {
namespace {

using Path = std::filesystem::path;

/// `geographic` is the user's word. Otherwise the `system` decides, if there is one.
Graph make_graph(const VertexIds& ids, const Indexes& us, const Indexes& vs,
                 const Column<double>& lengths, const std::optional<Table>& points, bool geographic,
                 const std::string& system, bool directed, bool strict, bool keep_directions,
                 const std::vector<std::pair<std::size_t, std::vector<double>>>& curves,
                 const std::vector<bool>& no_address, const std::vector<std::string>& notes,
                 unsigned threads) {
  const nb::gil_scoped_release released;
  GraphParts parts{ids, edges_of(us, vs, lengths), {}, directed, strict, notes, keep_directions};
  parts.threads = threads;
  for (const auto& [edge, line] : curves) parts.curves.push_back({edge, line});
  for (const bool none : no_address)
    parts.kinds.push_back(none ? EdgeKind::no_address : EdgeKind::ordinary);
  if (points) {
    Coordinates& own = parts.coordinates = {static_cast<std::uint32_t>(points->shape(1)),
                                            {points->data(), points->data() + points->size()}};
    own.geographic =
        geographic ||
        (!system.empty() && read::surface_of_system(system, fit_the_globe(own)) == Surface::sphere);
    join_at_antimeridian(parts, parts.edges, serial_loops());
  }
  return Graph(std::move(parts));
}

/// Choices are set by their names.
void bind_read_options(nb::module_& module) {
  nb::class_<ReadOptions> options(module, "ReadOptions");
  const auto choice = [&](const char* name, auto member, auto parse) {
    options.def_prop_rw(
        name, [=](const ReadOptions& own) { return static_cast<int>(own.*member); },
        [=](ReadOptions& own, std::string_view value) { own.*member = parse(value); });
  };
  choice("format", &ReadOptions::format, parse_format);
  choice("highways", &ReadOptions::highways, parse_highways);
  choice("cell_units", &ReadOptions::cell_units, parse_cell_units);
  choice("cost", &ReadOptions::cost, parse_cost);
  choice("directions", &ReadOptions::directions, parse_directions);
  choice("diagonals", &ReadOptions::diagonals, parse_diagonals);
  options.def(nb::init())
      .def_rw("coordinates", &ReadOptions::coordinates)
      .def_rw("columns", &ReadOptions::columns)
      .def_rw("strict", &ReadOptions::strict)
      .def_rw("four_connected", &ReadOptions::four_connected)
      .def_rw("encoding", &ReadOptions::encoding)
      .def_rw("directed", &ReadOptions::directed)
      .def_rw("weld", &ReadOptions::weld)
      .def_rw("threads", &ReadOptions::threads)
      .def_rw("friction", &ReadOptions::friction)
      .def_rw("join_within", &ReadOptions::join_within)
      .def_rw("turns", &ReadOptions::turns)
      .def_rw("maxspeed_factor", &ReadOptions::maxspeed_factor)
      .def_rw("speeds", &ReadOptions::speeds)
      .def_rw("keep_levels", &ReadOptions::keep_levels);
}

Graph read_file(const Path& path, const ReadOptions& options, const nb::handle& progress) {
  return wait_for(progress, [path, options](Job& job) {
    ReadOptions reporting = options;
    reporting.progress = [&job](std::string_view /*what*/, double done) {
      job.report("reading", done);
    };
    return read_graph(path, reporting);
  });
}

/// `turns` has three places among the `ids` for each cost, and `banned` has such places too.
Graph graph_with_turns(const Graph& graph, const std::vector<std::string>& ids,
                       const Indexes& turns, const Column<double>& costs,
                       std::vector<std::vector<std::uint32_t>> banned) {
  std::vector<std::uint32_t> indexes;
  for (const std::string& id : ids) {
    const std::optional<Vertex> vertex = graph.ids().find(id);
    if (!vertex) throw UnknownVertexError("", 0, "a turn names the unknown vertex \"" + id + '"');
    indexes.push_back(vertex->index);
  }
  const auto index_at = [&](std::size_t i) { return indexes.at(turns.data()[i]); };
  Turns own{{}, std::move(banned)};
  for (std::size_t i = 0; i < std::min(costs.size(), turns.size() / 3); ++i)
    own.costs.push_back(
        {index_at(3 * i), index_at(3 * i + 1), index_at(3 * i + 2), costs.data()[i]});
  for (std::vector<std::uint32_t>& path : own.banned_paths) {
    for (std::uint32_t& vertex : path) vertex = indexes.at(vertex);
  }
  return graph.with_turns(own);
}

void bind_ids(nb::module_& module) {
  nb::class_<VertexIds>(module, "VertexIds")
      .def_static("range", [](std::uint32_t count) { return VertexIds::range(count); })
      .def_static("integers",
                  [](const Column<std::int64_t>& ids) {
                    return VertexIds::integers({ids.data(), ids.data() + ids.size()});
                  })
      .def_static("text", &VertexIds::text);
}

nb::dict report_of(const Graph& graph) {
  const GraphReport& report = graph.report();
  nb::dict counts;
  if (!graph.directed()) {
    counts["one-way arcs made two-way"] = report.one_way_arcs;
    counts["unequal opposite arcs given the shorter length"] = report.unequal_opposite_arcs;
  }
  counts["parallel edges merged"] = report.parallel_edges;
  counts["loops dropped"] = report.loops;
  counts["zero lengths kept"] = report.zero_lengths;
  return counts;
}

}  // namespace

std::vector<Edge> edges_of(const Indexes& us, const Indexes& vs, const Column<double>& lengths) {
  if (us.size() != vs.size() || us.size() != lengths.size()) {
    throw UsageError("the ends and the lengths of the edges must be equally many");
  }
  std::vector<Edge> edges(us.size());
  for (std::size_t i = 0; i < edges.size(); ++i) {
    edges[i] = {us.data()[i], vs.data()[i], lengths.data()[i]};
  }
  return edges;
}

void bind_graph(nb::module_& module) {
  bind_ids(module);
  bind_read_options(module);
  nb::class_<Graph>(module, "Graph")
      .def_static("make", make_graph, nb::arg("ids"), nb::arg("us"), nb::arg("vs"),
                  nb::arg("lengths"), nb::arg("points").none(), nb::arg("geographic"),
                  nb::arg("system"), nb::arg("directed"), nb::arg("strict"),
                  nb::arg("keep_directions"), nb::arg("curves"), nb::arg("no_address"),
                  nb::arg("notes"), nb::arg("threads"))
      .def_static("read", read_file, nb::arg("path"), nb::arg("options"),
                  nb::arg("progress").none())
      .def("with_turns", graph_with_turns, WithoutGil())
      .def("changes", report_of)
      .def("notes", [](const Graph& graph) { return graph.report().notes; })
      .def("lost_directions", [](const Graph& graph) {
        return !graph.directed() &&
               graph.report().one_way_arcs + graph.report().unequal_opposite_arcs > 0;
      });
}

}  // namespace keyportal::python
