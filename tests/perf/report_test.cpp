// Axes, plots and tables.
#include <array>

#include "perf/report/plot.hpp"
#include "perf/report/table.hpp"
#include "tests/support/catch.hpp"

namespace keyportal::perf {
namespace {

std::string ticks(Scale scale, const std::vector<double>& values) {
  std::string labels;
  const AxisRange range(scale, values);
  for (const double tick : range.ticks()) labels += tick_label(tick) + ' ';
  return labels;
}

}  // namespace

TEST_CASE("An axis runs between round numbers that hold its values") {
  CHECK(ticks(Scale::linear, {0.3, 1}) == "0 0.2 0.4 0.6 0.8 1 ");
  CHECK(ticks(Scale::linear, {-3, 12}) == "-5 0 5 10 15 ");
  CHECK(ticks(Scale::log2, {1, 24}) == "1 2 4 8 16 32 ");
  CHECK(ticks(Scale::log10, {0.01, 0.5}) == "0.01 0.02 0.05 0.1 0.2 0.5 ");
  CHECK(ticks(Scale::log10, {250, 260}) == "200 500 ");
  CHECK(ticks(Scale::log10, {300, 2e6}) == "100 1000 10k 100k 1M 10M ");
  CHECK(AxisRange(Scale::log2, std::array{1.0, 16.0}).fraction(4) == Approx(0.5));
}

TEST_CASE("An axis has a range even for one value or none") {
  CHECK(ticks(Scale::log2, {1}) == "1 2 ");
  CHECK(ticks(Scale::log10, {}) == "1 2 ");
  CHECK(ticks(Scale::linear, {0}) == "0 0.2 ");
}

TEST_CASE("A plot escapes its text and leaves out what its axes cannot show") {
  const std::string svg =
      to_svg({"<script>",
              {"x", Scale::log10},
              {"y"},
              {{"shown", {{1, 0}, {0, 1}, {5, INFINITY}, {10, 1}}}, {"hidden", {{-1, 1}}}}});
  CHECK(svg.find(R"(points="68.0,300.0 536.0,36.0 ")") != std::string::npos);
  CHECK(svg.find("<script>") == std::string::npos);
  CHECK(svg.find("hidden") == std::string::npos);
}

TEST_CASE("A table aligns as text, and quotes as CSV") {
  const Table table{{{"graph"}, {"build_seconds", 1}}, {{"a,\"b\"", 12.34}, {"=1+1", no_value()}}};
  CHECK(to_text(table) ==
        "graph  build seconds\n"
        "a,\"b\"           12.3\n"
        "=1+1               -\n");
  CHECK(to_csv(table) == "graph,build_seconds\n\"a,\"\"b\"\"\",12.34\n'=1+1,\n");
  CHECK(table.numbers("build_seconds").front() == 12.34);
}

}  // namespace keyportal::perf
