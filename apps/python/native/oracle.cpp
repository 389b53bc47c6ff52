// Making, saving and checking an oracle, and its ids.
#include <keyportal/build.hpp>
#include <keyportal/verify.hpp>

#include "apps/python/native/waiting.hpp"
#include "core/src/graph/graph_state.hpp"

namespace keyportal::python {
namespace {

using Path = std::filesystem::path;

BuildOptions make_build_options(double epsilon, const std::string& method,
                                std::optional<unsigned> eta, unsigned threads,
                                std::uint64_t memory_limit, bool pin_threads,
                                const std::string& sweeps, bool keep_metres) {
  BuildOptions options{epsilon, parse_method(method), eta, threads, memory_limit, pin_threads};
  options.sweeps = parse_sweeps(sweeps);
  options.keep_metres = keep_metres;
  check_options(options);
  return options;
}

Oracle build_oracle(const Graph& graph, const BuildOptions& options, const nb::handle& progress) {
  return wait_for(progress, [=](Job& job) { return build(graph, job.watching(options)); });
}

/// Empty for an id that is neither an integer of 64 bits nor a string.
std::optional<Vertex> plain_vertex(const Oracle& oracle, const nb::handle& id) {
  if (std::int64_t number = 0; PyIndex_Check(id.ptr()) != 0 && nb::try_cast(id, number))
    return oracle.vertex(number);
  if (PyUnicode_CheckExact(id.ptr()) == 0) return std::nullopt;
  return oracle.vertex(nb::cast<std::string_view>(id));
}

std::optional<double> distance_of_ids(const Oracle& oracle, nb::handle u, nb::handle v) {
  const std::optional<Vertex> from = plain_vertex(oracle, u);
  const std::optional<Vertex> to = from ? plain_vertex(oracle, v) : std::nullopt;
  return from && to ? std::optional(oracle.distance(*from, *to)) : std::nullopt;
}

nb::tuple info_of(const Oracle& oracle) {
  const OracleInfo& info = oracle.info();
  return nb::make_tuple(info.vertices, info.edges, info.components,
                        std::string(method_name(info.method)), info.epsilon, info.eta, info.bytes,
                        info.format_version, info.scales, info.clusters, info.classes,
                        info.key_portal_tables, info.max_probes, std::string(info.layout),
                        std::string(sweeps_name(info.sweeps)), info.turns, info.keeps_metres);
}

nb::tuple verify_oracle(const Oracle& oracle, std::uint32_t sources, std::uint64_t seed,
                        const nb::handle& progress) {
  const Verification result = wait_for(progress, [=](Job& job) {
    return verify(oracle, {sources, seed, job.reporter("verify"), job.stop()});
  });
  return nb::make_tuple(result.pairs, result.violations, result.mean_stretch, result.worst_stretch);
}

template <typename Id>
Result<std::uint32_t> indexes_of(const Oracle& oracle, std::span<const Id> ids, bool skip_bad) {
  std::vector<std::uint32_t> indexes(ids.size());
  {
    const nb::gil_scoped_release released;
    for (std::size_t i = 0; i < ids.size(); ++i)
      indexes[i] =
          (skip_bad ? oracle.graph().ids().find(ids[i]).value_or(no_vertex) : oracle.vertex(ids[i]))
              .index;
  }
  return to_numpy(std::move(indexes));
}

nb::list ids_of(const Oracle& oracle, const Indexes& indexes) {
  const VertexIds& ids = oracle.graph().ids();
  nb::list result;
  for (const Vertex vertex : vertices_of(indexes)) {
    const std::optional<std::int64_t> number = ids.number(vertex);
    result.append(number ? nb::cast(*number) : nb::cast(ids.name(vertex)));
  }
  return result;
}

}  // namespace

void bind_oracle(nb::module_& module) {
  using nb::arg;
  nb::class_<BuildOptions>(module, "BuildOptions")
      .def_static("make", make_build_options, arg("epsilon"), arg("method"), arg("eta").none(),
                  arg("threads"), arg("memory_limit"), arg("pin_threads"), arg("sweeps"),
                  arg("keep_metres") = false);
  nb::class_<Oracle>(module, "Oracle")
      .def_static("build", build_oracle, arg("graph"), arg("options"), arg("progress").none())
      .def_static(
          "open",
          [](const Path& path, bool verify_checksums, bool shared_mapping, unsigned threads) {
            return wait_for(nb::none(), [=](Job&) {
              return Oracle::open(path, {verify_checksums, shared_mapping, threads});
            });
          })
      .def("distance", distance_of_ids, arg().none(), arg().none())
      .def(
          "save",
          [](const Oracle& oracle, const Path& path, unsigned threads) {
            oracle.save_with(path, {threads});
          },
          WithoutGil())
      .def("info", info_of)
      .def_prop_ro("vertex_count",
                   [](const Oracle& oracle) { return oracle.graph().vertex_count(); })
      .def_prop_ro("directed", [](const Oracle& oracle) { return oracle.graph().directed(); })
      .def_prop_ro("levels",
                   [](const Oracle& oracle) { return GraphAccess::details(oracle.graph()).levels; })
      .def("verify", verify_oracle, arg("sources"), arg("seed"), arg("progress").none())
      .def("number_indexes",
           [](const Oracle& oracle, const Column<std::int64_t>& ids, bool skip_bad) {
             return indexes_of<std::int64_t>(oracle, {ids.data(), ids.size()}, skip_bad);
           })
      .def("text_indexes",
           [](const Oracle& oracle, const std::vector<std::string>& ids, bool skip_bad) {
             return indexes_of<std::string>(oracle, ids, skip_bad);
           })
      .def("ids", ids_of);
}

}  // namespace keyportal::python
