#include "perf/report/plot.hpp"

#include <fmt/core.h>

#include <array>

#include "perf/report/legend.hpp"
#include "perf/report/markup.hpp"

namespace keyportal::perf {
namespace {

constexpr double width = 560;
constexpr double left = 68;
constexpr double right = width - 24;
constexpr double top = 36;
constexpr double bottom = 300;

struct Frame {
  AxisRange across;
  AxisRange up;

  [[nodiscard]] double x(double value) const {
    return left + across.fraction(value) * (right - left);
  }
  [[nodiscard]] double y(double value) const {
    return bottom - up.fraction(value) * (bottom - top);
  }
};

Frame frame_of(const Plot& plot) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (const Series& series : plot.series) {
    for (const Point& point : series.points) {
      xs.push_back(point.x);
      ys.push_back(point.y);
    }
  }
  return {{plot.x.scale, xs}, {plot.y.scale, ys}};
}

std::string draw_axes(const Plot& plot, const Frame& frame) {
  std::string grid;
  std::string labels;
  for (const double tick : frame.across.ticks()) {
    grid += fmt::format("M{:.1f} {}V{}", frame.x(tick), top, bottom);
    labels += svg_text(frame.x(tick), bottom + 17, tick_label(tick));
  }
  for (const double tick : frame.up.ticks()) {
    grid += fmt::format("M{} {:.1f}H{}", left, frame.y(tick), right);
    labels += svg_text(left - 7, frame.y(tick) + 4, tick_label(tick), R"(text-anchor="end")");
  }
  labels += svg_text((left + right) / 2, bottom + 35, plot.x.label);
  labels += svg_text(-(top + bottom) / 2, 16, plot.y.label, "transform=\"rotate(-90)\"");
  return fmt::format(R"(<path d="{}" stroke="#e4e4e4"/>
<path d="M{} {}V{}H{}" stroke="#888" fill="none"/>
<g text-anchor="middle">{}</g>
)",
                     grid, left, top, bottom, right, labels);
}

std::string draw_line(const Series& series, std::string_view points) {
  return fmt::format(
      "<polyline points=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"1.8\"{}/>\n", points,
      colour(series.colour), series.dashed ? R"( stroke-dasharray="5 4")" : "");
}

std::string draw_marker(const Series& series, double x, double y, std::string_view tooltip) {
  if (series.marker == Marker::none) return "";
  constexpr std::array outlines{"m-4 0a4 4 0 0 0 8 0a4 4 0 0 0-8 0", "m-3.5-3.5h7v7h-7z",
                                "m0-5l4.5 8h-9z", "m0-5l5 5l-5 5l-5-5z"};
  return fmt::format(
      "<path d=\"M{:.1f} {:.1f}{}\" fill=\"{}\" stroke=\"{}\"><title>{}</title></path>\n", x, y,
      outlines.at(static_cast<std::size_t>(series.marker)),
      series.dashed ? "white" : colour(series.colour), colour(series.colour), escape(tooltip));
}

std::string draw_series(const Series& series, const Frame& frame) {
  std::string points;
  std::string markers;
  for (const Point& point : series.points) {
    points += fmt::format("{:.1f},{:.1f} ", frame.x(point.x), frame.y(point.y));
    markers += draw_marker(series, frame.x(point.x), frame.y(point.y),
                           fmt::format("{}: {:g}, {:.4g}", series.name, point.x, point.y));
  }
  return draw_line(series, points) + markers;
}

}  // namespace

std::string to_svg(Plot plot) {
  for (Series& series : plot.series) {
    std::erase_if(series.points, [&](const Point& point) {
      return !can_show(plot.x.scale, point.x) || !can_show(plot.y.scale, point.y);
    });
  }
  const Frame frame = frame_of(plot);
  std::string content = draw_axes(plot, frame);
  Legend legend(left, right, bottom + 56);
  for (const Series& series : plot.series) {
    if (series.points.empty()) continue;
    content += draw_series(series, frame);
    legend.add(series.name,
               draw_line(series, "-14,0 14,0") + draw_marker(series, 0, 0, series.name));
  }
  return svg_picture(width, legend.bottom(), plot.title, content + legend.svg());
}

}  // namespace keyportal::perf
