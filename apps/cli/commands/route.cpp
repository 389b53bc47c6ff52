// keyportal route: the way between two vertices.
#include <fmt/core.h>

#include <keyportal/matrix.hpp>
#include <keyportal/route.hpp>

#include "apps/cli/locator.hpp"

namespace keyportal::cli {
namespace {

struct RouteSettings {
  OracleFile file;
  std::string source;
  std::string target;
  bool geojson = false;
  Naming naming;
};

ExitCode run_route(const RouteSettings& settings) {
  const Oracle oracle = settings.file.open();
  const Locator locator(oracle, settings.naming);
  const Vertex source = locator.vertex(settings.source);
  const Route route = Router(oracle).route(source, locator.vertex(settings.target));
  if (settings.geojson) {
    print(to_geojson(oracle.graph(), route) + '\n');
  } else {
    for (const Vertex vertex : route.vertices) print(csv_field(oracle.id(vertex)) + '\n');
  }
  flush_results();
  note(route.vertices.empty() ? "no route: the two vertices are in different components"
                              : fmt::format("length {} over {}", route.length,
                                            counted(route.vertices.size() - 1, "edge")));
  return ExitCode::done;
}

}  // namespace

Command route_command() {
  auto settings = std::make_shared<RouteSettings>();
  const Options own{required(positional("U", settings->source, "Where it starts")),
                    required(positional("V", settings->target, "Where it ends")),
                    flag("--geojson", settings->geojson, "Print a GeoJSON Feature")};
  return {.name = "route",
          .summary = "Print a route within the guarantee, one vertex a line",
          .examples = {"route roads.kpo 1 2000",
                       "route city.kpo --points 7.4197,43.7311 7.4286,43.7394 --geojson"},
          .options = join({settings->file.options(), own, settings->naming.options()}),
          .run = [settings](const std::stop_token&) { return run_route(*settings); }};
}

}  // namespace keyportal::cli
