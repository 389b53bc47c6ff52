// keyportal nearest: the nearest few targets, those within a radius, or both at once.
#include <fmt/core.h>

#include <keyportal/errors.hpp>
#include <keyportal/matrix.hpp>
#include <keyportal/nearby.hpp>

#include "apps/cli/locator.hpp"

namespace keyportal::cli {
namespace {

struct NearestSettings {
  OracleFile file;
  std::vector<std::string> named_sources;
  std::optional<std::string> sources;
  std::optional<std::string> targets;
  std::optional<std::uint64_t> count;
  std::optional<double> radius;
  Naming naming;
};

void check(const NearestSettings& settings) {
  if (settings.named_sources.empty() != settings.sources.has_value()) {
    throw UsageError("nearest takes either a vertex or --sources");
  }
  if (settings.count == 0U) throw UsageError("--count must be 1 or more");
  if (!(settings.radius.value_or(0) >= 0)) throw UsageError("--radius must be 0 or more");
}

std::vector<Vertex> all_vertices(const Graph& graph) {
  std::vector<Vertex> all(graph.vertex_count());
  for (std::uint32_t index = 0; index < all.size(); ++index) all[index] = {index};
  return all;
}

std::vector<Neighbour> neighbours_of(Vertex source, const Oracle& oracle,
                                     std::span<const Vertex> targets,
                                     const NearestSettings& settings) {
  if (!settings.radius) return nearest(oracle, source, targets, settings.count.value_or(1));
  std::vector<Neighbour> found = within(oracle, source, targets, *settings.radius);
  if (settings.count && *settings.count < found.size()) found.resize(*settings.count);
  return found;
}

ExitCode run_nearest(const NearestSettings& settings, const std::stop_token& stop) {
  check(settings);
  const Oracle oracle = settings.file.open();
  const Locator locator(oracle, settings.naming);
  std::vector<Vertex> sources;
  if (settings.sources) sources = locator.vertices(*settings.sources);
  for (const std::string& name : settings.named_sources) sources.push_back(locator.vertex(name));
  const std::vector<Vertex> targets =
      settings.targets ? locator.vertices(*settings.targets) : all_vertices(oracle.graph());

  print("source,target,distance\n");
  for (const Vertex source : sources) {
    if (stop.stop_requested()) throw Cancelled();
    const std::string name = csv_field(oracle.id(source));
    for (const auto& [target, distance] : neighbours_of(source, oracle, targets, settings)) {
      print(fmt::format("{},{},{}\n", name, csv_field(oracle.id(target)), distance));
    }
  }
  return ExitCode::done;
}

}  // namespace

Command nearest_command() {
  auto settings = std::make_shared<NearestSettings>();
  const Options own{
      positionals("VERTEX", settings->named_sources, "Where to measure from"),
      option("--sources", "IDS", settings->sources, "Or a file of them, one a line"),
      option("--targets", "IDS", settings->targets, "The candidates (default: every vertex)"),
      option("-k,--count", "K", settings->count,
             "The K smallest answers; the i-th is within the guarantee of the truly\n"
             "i-th nearest (default: 1, or all within --radius)"),
      option("--radius", "R", settings->radius,
             "Only answers up to R: all listed are truly within R, and none within\n"
             "R / (1 + epsilon) is missed (additive: R - epsilon * diameter)")};
  return {.name = "nearest",
          .summary = "List the nearest targets, or those within a radius, as CSV",
          .examples = {"nearest roads.kpo 17 --targets shops.txt -k 3",
                       "nearest roads.kpo --sources depots.txt --targets shops.txt --radius 5000"},
          .options = join({settings->file.options(), own, settings->naming.options(),
                           list_options(settings->naming.reading)}),
          .run = [settings](const std::stop_token& stop) { return run_nearest(*settings, stop); }};
}

}  // namespace keyportal::cli
