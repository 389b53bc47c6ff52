// keyportal demo: the whole product on a generated terrain, with no file needed.
#include <fmt/core.h>

#include <keyportal/generate.hpp>

#include "apps/cli/building.hpp"
#include "apps/cli/reports.hpp"

namespace keyportal::cli {
namespace {

constexpr unsigned whole_searches = 20;

struct DemoSettings {
  unsigned vertices = 40'000;
  std::uint64_t seed = 1;
  std::optional<std::string> output;
  BuildOptions building;
};

void print_step(std::string_view step, const std::string& outcome) {
  print(fmt::format("{:<10}{}\n", step, outcome));
  flush_results();
}

Oracle show_build(const DemoSettings& settings, const std::stop_token& stop) {
  const Graph terrain = generate_terrain(settings.vertices, settings.seed);
  print_step("terrain", fmt::format("{} vertices and {} edges, in metres", terrain.vertex_count(),
                                    terrain.edges().size()));
  BuildReport report;
  Oracle oracle =
      build_with_progress(settings.building, stop, report,
                          [&](const BuildOptions& with) { return build(terrain, with); });
  const OracleInfo& info = oracle.info();
  print_step("build", fmt::format("{} at epsilon {}: {:.2f} s on {}; {}, or {} bytes a vertex",
                                  method_name(info.method), info.epsilon, report.seconds,
                                  counted(report.threads, "thread"), readable_bytes(info.bytes),
                                  info.bytes / info.vertices));
  print_step("index", fmt::format("{}, {} and {} of key lines; a query takes at most {}",
                                  counted(info.scales, "scale"), counted(info.clusters, "cluster"),
                                  counted(info.key_portal_tables, "table"),
                                  counted(info.max_probes, "probe")));
  return oracle;
}

void show_queries(const Oracle& oracle) {
  const Vertex last{oracle.graph().vertex_count() - 1};
  print_step("query",
             fmt::format("from vertex 0 to vertex {}: {}", last.index, oracle.distance({0}, last)));
  const BenchResult speed = bench(oracle);
  print_step("speed", fmt::format("{:.0f} ns a query, or {:.0f} ns in a batch", speed.single_ns,
                                  speed.batch_ns));
}

ExitCode run_demo(const DemoSettings& settings, const std::stop_token& stop) {
  check_options(settings.building);
  if (settings.output) check_output(*settings.output);
  const Oracle oracle = show_build(settings, stop);
  show_queries(oracle);
  const Verification checked = verify(oracle, {.sources = whole_searches, .stop = stop});
  print_step("check", fmt::format("{} pairs against Dijkstra: {} outside the guarantee",
                                  checked.pairs, checked.violations));
  print_step("stretch", fmt::format("{:.4f} on average, {:.4f} at worst", checked.mean_stretch,
                                    checked.worst_stretch));
  if (settings.output) {
    oracle.save(*settings.output);
    print_step("saved", *settings.output);
  }
  return checked.violations == 0 ? ExitCode::done : ExitCode::wrong_answer;
}

}  // namespace

Command demo_command() {
  auto settings = std::make_shared<DemoSettings>();
  const Options own{option("--vertices", "N", settings->vertices, "Default: 40000"),
                    option("--seed", "N", settings->seed, "Chooses the terrain (default 1)"),
                    option("-o,--output", "FILE", settings->output, "Save the oracle too"),
                    threads_option(settings->building.threads)};
  return {.name = "demo",
          .summary = "Generate a terrain, build its oracle, query it and check it",
          .examples = {"demo", "demo --vertices 10000 --epsilon 0.05 -o terrain.kpo"},
          .options = join({own, accuracy_options(settings->building)}),
          .run = [settings](const std::stop_token& stop) { return run_demo(*settings, stop); }};
}

}  // namespace keyportal::cli
