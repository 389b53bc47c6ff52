// Files that are large enough to be parsed in pieces.
#include <fmt/core.h>

#include <keyportal/errors.hpp>
#include <keyportal/read.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace keyportal {
namespace {

constexpr std::uint32_t long_path = 60'000;

/// line(i) for the edge i of a path, which has the length i + 1.
template <class Line>
std::string lines_of_path(std::string text, const Line& line) {
  for (std::uint32_t i = 0; i < long_path; ++i) text += line(i);
  return text;
}

void check_path(const Graph& graph) {
  std::vector<Edge> expected;
  for (std::uint32_t i = 0; i < long_path; ++i) expected.push_back({i, i + 1, i + 1.0});
  CHECK(std::ranges::equal(graph.edges(), expected));
}

std::string dimacs_arc(std::uint32_t i) { return fmt::format("a {} {} {}\n", i + 1, i + 2, i + 1); }

const std::string dimacs_start = fmt::format("p sp {} {}\n", long_path + 1, long_path);

TEST_CASE("A large DIMACS file keeps every arc and position") {
  const testing::ScratchFolder folder;
  const auto position = [](std::uint32_t i) {
    return fmt::format("v {} {} 5\r\nc\r\n", long_path - i, long_path - i);
  };
  folder.write("path.co", lines_of_path(fmt::format("v {0} {0} 5\r\n", long_path + 1), position));
  const auto file = folder.write("path.gr", lines_of_path(dimacs_start, dimacs_arc));
  const Graph graph = read_graph(file, {.threads = GENERATE(1U, 5U)});
  check_path(graph);
  std::vector<double> expected;
  for (std::uint32_t id = 1; id <= long_path + 1; ++id)
    expected.insert(expected.end(), {1.0 * id, 5});
  CHECK((graph.coordinates().values == expected));
}

TEST_CASE("The names of a large table are numbered in the file's order") {
  const testing::ScratchFolder folder;
  // Numbers that fall, and later on names.
  const auto name = [](std::uint32_t v) {
    return fmt::format("{}{}", v < 40'000 ? "" : "n", 900'000 - v);
  };
  const std::string remark = GENERATE("plain", "\"over\n1,2,3,two\nlines\"");
  const std::string end = GENERATE("\n", "\r\n", "\r");
  const auto row = [&](std::uint32_t i) {
    return fmt::format("{},{},{},{}{}", name(i), name(i + 1), i + 1, i < 9000 ? "x" : remark, end);
  };
  const auto file =
      folder.write("path.csv", lines_of_path("source,target,length,remark" + end, row));
  const Graph graph = read_graph(file, {.threads = 4});
  check_path(graph);
  for (const std::uint32_t v : {0U, 20'000U, 40'000U, long_path})
    CHECK(graph.ids().name({v}) == name(v));
}

TEST_CASE("Of many bad lines in a large file, the error names the first") {
  const testing::ScratchFolder folder;
  const std::uint32_t first = GENERATE(3U, 20'001U, long_path - 1);
  const auto is_bad = [&](std::uint32_t i) { return i >= first && (i - first) % 9000 == 0; };
  const auto arc = [&](std::uint32_t i) { return is_bad(i) ? "a 1 2 -4\n" : dimacs_arc(i); };
  const auto row = [&](std::uint32_t i) {
    return is_bad(i) ? "7,8,far\n" : fmt::format("{},{},1000.5\n", i, i + 1);
  };
  for (const auto& file : {folder.write("path.gr", lines_of_path(dimacs_start, arc)),
                           folder.write("path.csv", lines_of_path("u,v,length\n", row))}) {
    CHECK_THROWS_WITH(read_graph(file, {.threads = 4}),
                      Catch::Contains(fmt::format("{}:{}:", file.filename().string(), first + 2)));
  }
}

TEST_CASE("A large file of changes in any order names each edge once, and its first unknown edge") {
  const testing::ScratchFolder folder;
  const Graph graph = read_graph(folder.write("path.gr", lines_of_path(dimacs_start, dimacs_arc)));
  const auto change = [](std::uint32_t line) {
    const std::uint32_t i = line * 7919 % long_path;
    return fmt::format("{} {} {}\n", i + 2, i + 1, i + 1);
  };
  const std::string text = lines_of_path("", change);
  CHECK(std::ranges::equal(read_changes(folder.write("changes.txt", text), graph, {.threads = 4}),
                           graph.edges()));
  CHECK_THROWS_WITH(
      read_changes(folder.write("bad.txt", text + "1 3 1\n" + text + "1 4 1\n"), graph),
      Catch::Contains(fmt::format("bad.txt:{}:", long_path + 1)));
}

}  // namespace
}  // namespace keyportal
