#include "core/src/read/text/geometry.hpp"

#include <cmath>

#include "core/src/graph/geometry.hpp"
#include "core/src/read/text/numbers.hpp"
#include "core/src/read/text/words.hpp"

namespace keyportal::read {

std::vector<double> line_of_wkt(std::string_view text) {
  const std::size_t opening = text.rfind('(');
  const std::size_t closing = text.find(')');
  if (closing == std::string_view::npos || opening > closing ||
      !contains(lower(text.substr(0, opening)), "linestring")) {
    return {};
  }
  std::vector<double> points;
  for (std::size_t start = opening + 1, end = 0; start < closing; start = end + 1) {
    end = std::min(text.find(',', start), closing);
    Words words(text.substr(start, end - start));
    for (const std::string_view word : {words.next(), words.next()}) {
      points.push_back(parse_plain<double>(word).value_or(NAN));
      if (!is_usable_coordinate(points.back())) return {};
    }
  }
  return points.size() < 4 ? std::vector<double>() : points;
}

}  // namespace keyportal::read
