// keyportal draw: a picture of distances, or of one scale.
#include <keyportal/errors.hpp>
#include <keyportal/picture.hpp>

#include "apps/cli/locator.hpp"
#include "apps/program/interrupt.hpp"

namespace keyportal::cli {
namespace {

struct DrawSettings {
  OracleFile file;
  std::string output;
  std::optional<std::string> source;
  std::optional<std::uint64_t> scale;
  std::optional<unsigned> levels;
  PictureOptions picture;
  Naming naming;
};

ExitCode run_draw(const DrawSettings& settings) {
  if (settings.source.has_value() == settings.scale.has_value()) {
    throw UsageError("draw takes either --from or --scale");
  }
  if (settings.levels && !settings.scale) throw UsageError("--levels needs --scale");
  check_output(settings.output, {settings.file.path});
  const Oracle oracle = settings.file.open();
  PictureOptions picture = settings.picture;
  picture.levels = settings.levels.value_or(picture.levels);
  program::finish_with_next_file();
  if (settings.source) {
    const Vertex source =
        Locator(oracle, settings.naming).of_arguments({*settings.source}).locations[0].from;
    draw_distances(oracle, source, settings.output, picture);
  } else {
    draw_scale(oracle, *settings.scale, settings.output, picture);
  }
  if (oracle.graph().coordinates().dimensions == 0) {
    note("the graph has no coordinates, so one component was laid out from its distances");
  }
  return ExitCode::done;
}

}  // namespace

Command draw_command() {
  auto settings = std::make_shared<DrawSettings>();
  const Options own{
      required(option("-o,--output", "PICTURE", settings->output, "An .svg or .png file")),
      option("--from", "VERTEX", settings->source, "Colour the graph by distance from here"),
      option("--scale", "N", settings->scale,
             "Or show a scale's clusters, separators and portals; 0 is the finest"),
      option("--levels", "N", settings->levels, "Levels of separators to show (default 5)"),
      option("--width", "PIXELS", settings->picture.width, "Default: 1200")};
  return {.name = "draw",
          .summary = "Draw the distances from a vertex, or the structure of a scale",
          .examples = {"draw roads.kpo --from 17 -o distances.png",
                       "draw roads.kpo --scale 0 --levels 3 -o scale.svg"},
          .options = join({settings->file.options(),
                           own,
                           {settings->naming.points_option()},
                           settings->naming.radius_options()}),
          .run = [settings](const std::stop_token&) { return run_draw(*settings); }};
}

}  // namespace keyportal::cli
