#include "tests/core/read/cases.hpp"

#include <fmt/core.h>

#include <keyportal/errors.hpp>

namespace keyportal::testing {
namespace {

/// A refusal whose cause holds the expected words is given as exactly those.
std::string outcome(const Case& each, const std::filesystem::path& path, const Reader& reader) {
  try {
    return reader(path, each.options);
  } catch (const InputError& error) {
    CHECK(std::filesystem::path(error.file()).parent_path() == path.parent_path());
    const std::string part = each.expected.substr(each.expected.find(' ') + 1);
    const bool as_expected =
        each.expected.starts_with('!') && error.cause().find(part) != std::string::npos;
    return fmt::format("!{}: {}", error.line(), as_expected ? part : error.cause());
  }
}

}  // namespace

std::string edge_text(std::span<const Edge> edges, const VertexIds& ids) {
  std::string text;
  for (const Edge& edge : edges) {
    text += fmt::format("{}{}-{}:{:g}", text.empty() ? "" : " ", ids.name({edge.u}),
                        ids.name({edge.v}), edge.length);
  }
  return text;
}

void check_cases(const std::vector<Case>& cases, const Reader& reader) {
  const ScratchFolder folder;
  for (const Case& each : cases) {
    INFO(each.name << ":\n" << each.content.substr(0, 400));
    CHECK(outcome(each, folder.write(each.name, each.content), reader) == each.expected);
  }
}

void check_graphs(const std::vector<Case>& cases) {
  check_cases(cases, [](const std::filesystem::path& path, const ReadOptions& options) {
    const Graph graph = read_graph(path, options);
    return edge_text(graph.edges(), graph.ids());
  });
}

Graph graph_from(const std::string& name, std::string_view content, const ReadOptions& options) {
  return read_graph(ScratchFolder().write(name, content), options);
}

bool has_note(const Graph& graph, std::string_view part) {
  const std::vector<std::string>& notes = graph.report().notes;
  return std::any_of(notes.begin(), notes.end(),
                     [&](const std::string& note) { return note.find(part) != std::string::npos; });
}

}  // namespace keyportal::testing
