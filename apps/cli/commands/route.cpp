// keyportal route: the way between two vertices.
#include <fmt/core.h>

#include <cmath>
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

std::string summary_of(const Graph& graph, const Trip& trip) {
  const Route& route = trip.route;
  if (std::isinf(route.length)) {
    return graph.directed() ? "no route: no way leads from the one to the other"
                            : "no route: the two vertices are in different components";
  }
  std::string summary =
      fmt::format("length {} over {}", route.length,
                  counted(std::max<std::size_t>(route.vertices.size(), 1) - 1, "edge"));
  if (graph.cost() == Cost::time) summary += ", in seconds";
  if (!trip.metres) return summary;
  return graph.coordinates().geographic ? fmt::format("{}; {:.1f} metres", summary, *trip.metres)
                                        : fmt::format("{}; {:.6g} as drawn", summary, *trip.metres);
}

ExitCode run_route(const RouteSettings& settings) {
  const Oracle oracle = settings.file.open();
  const Located ends =
      Locator(oracle, settings.naming).of_arguments({settings.source, settings.target});
  const Trip trip = Router(oracle).trip(ends.locations[0], ends.locations[1]);
  if (settings.geojson) {
    print(trip_to_geojson(oracle.graph(), trip) + '\n');
  } else {
    for (const Vertex vertex : trip.route.vertices) print(csv_field(oracle.id(vertex)) + '\n');
  }
  flush_results();
  note(summary_of(oracle.graph(), trip));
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
          .options = join({settings->file.options(),
                           own,
                           {settings->naming.points_option(), settings->naming.snap_option()},
                           settings->naming.radius_options()}),
          .run = [settings](const std::stop_token&) { return run_route(*settings); }};
}

}  // namespace keyportal::cli
