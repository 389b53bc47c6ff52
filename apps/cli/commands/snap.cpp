// keyportal snap: each point's nearest vertex, and how far away it is.
#include <fmt/core.h>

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
  const Locator locator(oracle, settings.naming);
  std::vector<SnappedPoint> snapped;
  if (settings.list) snapped = locator.snap_file(*settings.list, settings.naming.reading);
  for (const std::string& text : settings.points) snapped.push_back(locator.snap_text(text));

  print("x,y,vertex,snap_distance\n");
  for (const auto& [position, snap] : snapped) {
    print(fmt::format("{},{},{},{}\n", position.x, position.y, csv_field(oracle.id(snap.vertex)),
                      snap.distance));
  }
  return ExitCode::done;
}

}  // namespace

Command snap_command() {
  auto settings = std::make_shared<SnapSettings>();
  const Options own{positionals("POINT", settings->points, "x,y or x,y,z or longitude,latitude"),
                    option("--list", "POINTS", settings->list, "Or a file of them, one a line")};
  return {.name = "snap",
          .summary = "Find the vertex nearest to each point, as CSV",
          .examples = {"snap city.kpo 7.4197,43.7311",
                       "snap city.kpo --list addresses.csv --snap-radius 200"},
          .options = join({settings->file.options(), own, settings->naming.snap_options(),
                           list_options(settings->naming.reading)}),
          .run = [settings](const std::stop_token&) { return run_snap(*settings); }};
}

}  // namespace keyportal::cli
