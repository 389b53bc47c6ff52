// keyportal snap: each point's nearest vertex or street, and how far away it is.
#include <fmt/core.h>

#include <cmath>
#include <keyportal/errors.hpp>
#include <keyportal/matrix.hpp>

#include "apps/cli/locator.hpp"

namespace keyportal::cli {
namespace {

struct SnapSettings {
  OracleFile file;
  std::vector<std::string> points;
  std::optional<std::string> list;
  Naming naming{.points = true};
};

ExitCode run_snap(const SnapSettings& settings) {
  if (settings.points.empty() != settings.list.has_value()) {
    throw UsageError("snap takes either a point or --list");
  }
  const Oracle oracle = settings.file.open();
  Locator locator(oracle, settings.naming);
  locator.keep_quiet();
  const Located rows =
      settings.list ? locator.of_file(*settings.list) : locator.of_arguments(settings.points);
  locator.report_skipped();
  const bool on_streets = settings.naming.on_streets();
  print(fmt::format("x,y,vertex,snap_distance{}{}\n",
                    on_streets ? ",street_x,street_y,from,to,share" : "",
                    rows.ids.empty() ? "" : ",id"));
  const Landing skipped{{.share = NAN}, {NAN, NAN}, NAN};
  for (std::size_t i = 0; i < rows.points.size(); ++i) {
    const auto& [at, position, distance] = rows.locations[i].known() ? rows.landings[i] : skipped;
    const auto name = [&](Vertex vertex) {
      return vertex == no_vertex ? "nan" : csv_field(oracle.id(vertex));
    };
    print(fmt::format("{},{},{},{}", rows.points[i].x, rows.points[i].y, name(at.nearer_end()),
                      distance));
    if (on_streets)
      print(fmt::format(",{},{},{},{},{}", position.x, position.y, name(at.from), name(at.to),
                        at.share));
    print(rows.ids.empty() ? "\n" : ',' + csv_field(rows.ids[i]) + '\n');
  }
  return ExitCode::done;
}

}  // namespace

Command snap_command() {
  auto settings = std::make_shared<SnapSettings>();
  const Options own{positionals("POINT", settings->points, "x,y or x,y,z or longitude,latitude"),
                    option("--list", "POINTS", settings->list, "Or a file of them, one a line")};
  return {.name = "snap",
          .summary = "Find the vertex or street nearest to each point, as CSV",
          .examples = {"snap city.kpo 7.4197,43.7311",
                       "snap city.kpo --list addresses.csv --snap-radius 200"},
          .options = join({settings->file.options(),
                           own,
                           {settings->naming.snap_option(), settings->naming.id_column_option(),
                            skip_bad_option(settings->naming.skip_bad)},
                           settings->naming.radius_options(),
                           list_options(settings->naming.reading)}),
          .run = [settings](const std::stop_token&) { return run_snap(*settings); }};
}

}  // namespace keyportal::cli
