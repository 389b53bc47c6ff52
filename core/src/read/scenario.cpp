// Moving AI scenarios: "version 1", and then for each query its bucket, the map's name, width and
// height, the start's x and y, the goal's x and y, and the optimal length.
//
// Files round their lengths to a number of decimals, or to six significant digits with trailing
// zeros dropped. In the second kind "3" is not as rough as it looks, so the whole file decides.
#include <cmath>
#include <keyportal/errors.hpp>
#include <keyportal/read.hpp>

#include "core/src/read/text/input.hpp"

namespace keyportal {
namespace {

using read::Input;

/// Some published lengths were summed with a square root of 2 in single precision.
constexpr double relative_error_of_sums = 1e-7;
/// Published scenarios have a few queries on blocked cells. Many mean that the map is another.
constexpr std::size_t least_queries_for_each_skipped = 20;

class Precision {
 public:
  void see(std::string_view written) {
    written = written.substr(0, written.find_first_of("eE"));
    const std::size_t mark = std::min(written.find_first_of(".,"), written.size() - 1);
    const auto decimals = static_cast<int>(written.size() - 1 - mark);
    fewest_decimals_ = std::min(fewest_decimals_, decimals);
    most_decimals_ = std::max(most_decimals_, decimals);
    const std::string_view significant =
        written.substr(std::min(written.find_first_of("123456789"), written.size()));
    most_digits_ = std::max<int>(
        most_digits_, std::count_if(significant.begin(), significant.end(), read::is_digit));
  }

  /// Half of the last place. Lengths that are all whole numbers are exact.
  [[nodiscard]] double rounding(double length) const {
    if (most_decimals_ == 0) return 0;
    int last_place = -most_decimals_;
    if (fewest_decimals_ < most_decimals_ && length >= 1) {
      last_place = std::max(last_place, static_cast<int>(std::log10(length)) + 1 - most_digits_);
    }
    return 0.5 * std::pow(10.0, last_place) + relative_error_of_sums * length;
  }

 private:
  int fewest_decimals_ = INT32_MAX;
  int most_decimals_ = 0;
  int most_digits_ = 0;
};

/// `numbers` are the width, the height, and then the cell at `place`. Empty for a blocked cell.
std::optional<Vertex> read_cell(const Input& input, const VertexIds& ids,
                                std::span<const std::string_view> numbers, std::size_t place) {
  const std::uint64_t width = input.count(numbers[0], "the width", INT32_MAX);
  const std::uint64_t height = input.count(numbers[1], "the height", INT32_MAX);
  const std::uint64_t x = input.count(numbers[place], "the x", INT32_MAX);
  const std::uint64_t y = input.count(numbers[place + 1], "the y", INT32_MAX);
  if (x >= width || y >= height)
    input.fail("the cell ({}, {}) is out of range on a map of {} by {}", x, y, width, height);
  return ids.find(static_cast<std::int64_t>(y * width + x));
}

std::optional<ScenarioQuery> read_query(Input& input, const VertexIds& ids,
                                        std::span<const std::string_view> words) {
  constexpr std::size_t numbers_after_name = 7;
  if (words.size() < 2 + numbers_after_name)
    input.fail("a scenario line has 9 fields, not {}", words.size());
  const std::span<const std::string_view> numbers = words.last(numbers_after_name);
  const std::optional<Vertex> source = read_cell(input, ids, numbers, 2);
  const std::optional<Vertex> target = read_cell(input, ids, numbers, 4);
  const double length = input.length(numbers.back());
  if (std::isinf(length)) input.fail("the length is not finite");
  if (!source || !target) return std::nullopt;
  return ScenarioQuery{*source, *target, length};
}

}  // namespace

std::vector<ScenarioQuery> read_scenario(const std::filesystem::path& path, const VertexIds& ids,
                                         const ReadOptions& options, std::uint64_t* skipped) {
  Input input(path, options);
  std::vector<ScenarioQuery> queries;
  std::vector<std::uint64_t> blocked_lines;
  Precision precision;
  while (const std::optional<std::string_view> line = input.next_filled_line('\n')) {
    const std::vector<std::string_view> words = read::Words(*line).all();
    if (read::lower(words[0]) == "version") continue;
    if (const std::optional<ScenarioQuery> query = read_query(input, ids, words)) {
      queries.push_back(*query);
    } else {
      blocked_lines.push_back(input.line());
    }
    precision.see(words.back());
  }
  input.check_decimal_marks();
  if (queries.size() < least_queries_for_each_skipped * blocked_lines.size()) {
    throw UnknownVertexError(
        input.name(), blocked_lines.front(),
        "the start or the goal is not a vertex; is this scenario for another map?");
  }
  if (queries.empty()) input.fail_at(0, "the file is empty: it holds no queries");
  for (ScenarioQuery& query : queries) query.rounding = precision.rounding(query.length);
  if (skipped != nullptr) *skipped = blocked_lines.size();
  return queries;
}

}  // namespace keyportal
