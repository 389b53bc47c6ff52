#include "perf/graph_source.hpp"

#include <keyportal/generate.hpp>

#include "apps/program/command.hpp"

namespace keyportal::perf {

NamedGraph load_graph(const std::string& source, const ReadOptions& options) {
  constexpr std::string_view generated = "terrain:";
  if (source.starts_with(generated)) {
    unsigned vertices = 0;
    program::parse_value(source.substr(generated.size()), vertices);
    return {"terrain-" + std::to_string(vertices), generate_terrain(vertices)};
  }
  std::filesystem::path name = std::filesystem::path(source).filename();
  if (name.extension() == ".gz" || name.extension() == ".xz") name = name.stem();
  return {name.stem().string(), read_graph(source, options)};
}

}  // namespace keyportal::perf
