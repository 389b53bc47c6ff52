// Ids and graphs: from arrays, and from files.
#include <keyportal/errors.hpp>
#include <keyportal/read.hpp>

#include "apps/python/native/waiting.hpp"

namespace keyportal::python {
namespace {

using Path = std::filesystem::path;

Graph make_graph(const VertexIds& ids, const Indexes& us, const Indexes& vs,
                 const Column<double>& lengths, const std::optional<Table>& points, bool geographic,
                 bool directed, bool strict, bool keep_directions,
                 const std::vector<std::pair<std::size_t, std::vector<double>>>& curves,
                 unsigned threads) {
  GraphParts parts{ids, edges_of(us, vs, lengths), {}, directed, strict, {}, keep_directions};
  parts.threads = threads;
  for (const auto& [edge, line] : curves) parts.curves.push_back({edge, line});
  if (points) {
    parts.coordinates = {static_cast<std::uint32_t>(points->shape(1)),
                         {points->data(), points->data() + points->size()},
                         geographic};
  }
  const nb::gil_scoped_release released;
  return Graph(std::move(parts));
}

ReadOptions make_read_options(const std::optional<std::string>& format, const Path& coordinates,
                              const std::vector<std::string>& columns, bool strict,
                              const std::optional<std::string>& highways, bool four_connected,
                              const std::optional<std::string>& cell_units,
                              const std::string& encoding, bool directed, const std::string& cost,
                              bool weld, unsigned threads) {
  ReadOptions options{.coordinates = coordinates,
                      .columns = columns,
                      .strict = strict,
                      .four_connected = four_connected,
                      .encoding = encoding,
                      .directed = directed,
                      .cost = parse_cost(cost),
                      .weld = weld,
                      .threads = threads};
  if (format) options.format = parse_format(*format);
  if (highways) options.highways = parse_highways(*highways);
  if (cell_units) options.cell_units = parse_cell_units(*cell_units);
  return options;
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
  nb::class_<ReadOptions>(module, "ReadOptions")
      .def_static("make", make_read_options, nb::arg("format").none(), nb::arg("coordinates"),
                  nb::arg("columns"), nb::arg("strict"), nb::arg("highways").none(),
                  nb::arg("four_connected"), nb::arg("cell_units").none(), nb::arg("encoding"),
                  nb::arg("directed"), nb::arg("cost"), nb::arg("weld"), nb::arg("threads"));
  nb::class_<Graph>(module, "Graph")
      .def_static("make", make_graph, nb::arg("ids"), nb::arg("us"), nb::arg("vs"),
                  nb::arg("lengths"), nb::arg("points").none(), nb::arg("geographic"),
                  nb::arg("directed"), nb::arg("strict"), nb::arg("keep_directions"),
                  nb::arg("curves"), nb::arg("threads"))
      .def_static("read", read_file, nb::arg("path"), nb::arg("options"),
                  nb::arg("progress").none())
      .def("changes", report_of)
      .def("notes", [](const Graph& graph) { return graph.report().notes; })
      .def("lost_directions", [](const Graph& graph) {
        return !graph.directed() &&
               graph.report().one_way_arcs + graph.report().unequal_opposite_arcs > 0;
      });
}

}  // namespace keyportal::python
