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

/// Published lengths were summed with a square root of 2 that has as few as ten digits.
constexpr double relative_error_of_sums = 1e-9;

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

/// `numbers` are the width, the height, and then the cell at `place`.
Vertex read_cell(const Input& input, const VertexIds& ids,
                 std::span<const std::string_view> numbers, std::size_t place) {
  const std::uint64_t width = input.count(numbers[0], "the width", INT32_MAX);
  const std::uint64_t height = input.count(numbers[1], "the height", INT32_MAX);
  const std::uint64_t x = input.count(numbers[place], "the x", INT32_MAX);
  const std::uint64_t y = input.count(numbers[place + 1], "the y", INT32_MAX);
  if (x >= width || y >= height)
    input.fail("the cell ({}, {}) is out of range on a map of {} by {}", x, y, width, height);
  if (const std::optional<Vertex> vertex = ids.find(static_cast<std::int64_t>(y * width + x)))
    return *vertex;
  throw UnknownVertexError(
      input.name(), input.line(),
      fmt::format("the cell ({}, {}) is not a vertex; is this scenario for another map?", x, y));
}

}  // namespace

std::vector<ScenarioQuery> read_scenario(const std::filesystem::path& path, const VertexIds& ids,
                                         const ReadOptions& options) {
  constexpr std::size_t numbers_after_name = 7;
  Input input(path, options);
  std::vector<ScenarioQuery> queries;
  Precision precision;
  while (const std::optional<std::string_view> line = input.next_filled_line('\n')) {
    const std::vector<std::string_view> words = read::Words(*line).all();
    if (read::lower(words[0]) == "version") continue;
    if (words.size() < 2 + numbers_after_name)
      input.fail("a scenario line has 9 fields, not {}", words.size());
    const auto numbers = std::span(words).last(numbers_after_name);
    queries.push_back({read_cell(input, ids, numbers, 2), read_cell(input, ids, numbers, 4),
                       input.length(numbers[6])});
    if (std::isinf(queries.back().length)) input.fail("the length is not finite");
    precision.see(numbers[6]);
  }
  input.check_decimal_marks();
  if (queries.empty()) input.fail_at(0, "the file is empty: it holds no queries");
  for (ScenarioQuery& query : queries) query.rounding = precision.rounding(query.length);
  return queries;
}

}  // namespace keyportal
