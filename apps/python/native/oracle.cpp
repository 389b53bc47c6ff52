// Making, saving and checking an oracle, and its ids.
#include <keyportal/build.hpp>
#include <keyportal/read.hpp>
#include <keyportal/verify.hpp>

#include "apps/python/native/waiting.hpp"

namespace keyportal::python {
namespace {

using Path = std::filesystem::path;

BuildOptions for_job(BuildOptions options, Job& job) {
  options.stop = job.stop();
  options.progress = [&job](const Progress& now) { job.report(now.stage, now.fraction); };
  return options;
}

BuildOptions make_build_options(double epsilon, const std::string& method,
                                std::optional<unsigned> eta, unsigned threads,
                                std::uint64_t memory_limit, bool pin_threads,
                                const std::string& sweeps) {
  BuildOptions options{epsilon, parse_method(method), eta, threads, memory_limit, pin_threads};
  options.sweeps = parse_sweeps(sweeps);
  check_options(options);
  return options;
}

Oracle build_oracle(const Graph& graph, const BuildOptions& options, const nb::handle& progress) {
  return wait_for(progress, [=](Job& job) { return build(graph, for_job(options, job)); });
}

Oracle rebuild_from_arrays(const Oracle& oracle, const Indexes& us, const Indexes& vs,
                           const Column<double>& lengths, const BuildOptions& options,
                           const nb::handle& progress) {
  return wait_for(progress, [oracle, options, changes = edges_of(us, vs, lengths)](Job& job) {
    return rebuild(oracle, changes, for_job(options, job));
  });
}

Oracle rebuild_from_file(const Oracle& oracle, const Path& path, const BuildOptions& options,
                         const nb::handle& progress) {
  return wait_for(progress, [=](Job& job) {
    return rebuild(oracle, read_changes(path, oracle.graph()), for_job(options, job));
  });
}

nb::tuple info_of(const Oracle& oracle) {
  const OracleInfo& info = oracle.info();
  return nb::make_tuple(info.vertices, info.edges, info.components,
                        std::string(method_name(info.method)), info.epsilon, info.eta, info.bytes,
                        info.format_version, info.scales, info.clusters, info.classes,
                        info.key_portal_tables, info.max_probes);
}

nb::tuple verify_oracle(const Oracle& oracle, std::uint32_t sources, std::uint64_t seed,
                        const nb::handle& progress) {
  const Verification result = wait_for(progress, [=](Job& job) {
    return verify(oracle, {sources, seed, job.reporter("verify"), job.stop()});
  });
  return nb::make_tuple(result.pairs, result.violations, result.mean_stretch, result.worst_stretch);
}

template <typename Id>
Result<std::uint32_t> indexes_of(const Oracle& oracle, std::span<const Id> ids) {
  std::vector<std::uint32_t> indexes(ids.size());
  {
    const nb::gil_scoped_release released;
    for (std::size_t i = 0; i < ids.size(); ++i) indexes[i] = oracle.vertex(ids[i]).index;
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
                  arg("threads"), arg("memory_limit"), arg("pin_threads"), arg("sweeps"));
  nb::class_<Oracle>(module, "Oracle")
      .def_static("build", build_oracle, arg("graph"), arg("options"), arg("progress").none())
      .def_static("open",
                  [](const Path& path, bool verify_checksums, bool shared_mapping) {
                    return wait_for(nb::none(), [=](Job&) {
                      return Oracle::open(path, {verify_checksums, shared_mapping});
                    });
                  })
      .def("rebuild", rebuild_from_arrays, arg("us"), arg("vs"), arg("lengths"), arg("options"),
           arg("progress").none())
      .def("rebuild_from_file", rebuild_from_file, arg("path"), arg("options"),
           arg("progress").none())
      .def("save", &Oracle::save, WithoutGil())
      .def("info", info_of)
      .def("verify", verify_oracle, arg("sources"), arg("seed"), arg("progress").none())
      .def("index", [](const Oracle& oracle, std::int64_t id) { return oracle.vertex(id).index; })
      .def("index",
           [](const Oracle& oracle, const std::string& id) { return oracle.vertex(id).index; })
      .def("number_indexes",
           [](const Oracle& oracle, const Column<std::int64_t>& ids) {
             return indexes_of<std::int64_t>(oracle, {ids.data(), ids.size()});
           })
      .def("text_indexes",
           [](const Oracle& oracle, const std::vector<std::string>& ids) {
             return indexes_of<std::string>(oracle, ids);
           })
      .def("ids", ids_of);
}

}  // namespace keyportal::python
