// A legend that flows in rows below a picture.
#pragma once

#include <string>
#include <string_view>

namespace keyportal::perf {

class Legend {
 public:
  Legend(double left, double right, double top) : left_(left), right_(right), x_(left), y_(top) {}

  /// `sample` is SVG, drawn around the origin and at most 28 pixels wide.
  void add(std::string_view name, std::string_view sample);

  [[nodiscard]] const std::string& svg() const { return svg_; }
  [[nodiscard]] double bottom() const;

 private:
  double left_;
  double right_;
  double x_;
  double y_;
  std::string svg_;
};

}  // namespace keyportal::perf
