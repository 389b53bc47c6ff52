#include "perf/report/markup.hpp"

#include <fmt/core.h>

#include <array>

namespace keyportal::perf {
namespace {

constexpr std::string_view style_sheet = R"(
body { font: 15px/1.5 sans-serif; color: #222; max-width: 1140px; margin: 2em auto; padding: 0 1em }
h2 { margin-top: 1.8em; border-bottom: 1px solid #ddd }
p { max-width: 56em }
svg { max-width: 100%; height: auto; vertical-align: top }
table { display: block; overflow-x: auto; border-collapse: collapse; margin: 1em 0; font-size: 14px }
th, td { padding: 0.2em 0.7em; border-bottom: 1px solid #e4e4e4; text-align: right }
th { vertical-align: bottom; border-bottom-color: #888 }
.text { text-align: left; white-space: nowrap }
.warning { background: #fff4d6; border-left: 4px solid #e69f00; padding: 0.5em 1em }
)";

}  // namespace

std::string escape(std::string_view text) {
  std::string safe;
  for (const char letter : text) {
    const bool special = std::string_view("<>&\"").find(letter) != std::string_view::npos;
    safe += special ? fmt::format("&#{};", static_cast<int>(letter)) : std::string(1, letter);
  }
  return safe;
}

std::string element(std::string_view tag, std::string_view text) {
  return fmt::format("<{0}>{1}</{0}>\n", tag, escape(text));
}

std::string html_page(std::string_view title, std::string_view body) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title>
<style>{1}</style>
</head>
<body>
<h1>{0}</h1>
{2}</body>
</html>
)",
                     escape(title), style_sheet, body);
}

std::string svg_picture(double width, double height, std::string_view title,
                        std::string_view content) {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
      R"(role="img" aria-label="{2}" font-family="sans-serif" font-size="12" fill="#222">
<rect width="{0}" height="{1}" fill="white"/>
{3}{4}</svg>
)",
      width, height, escape(title),
      svg_text(width / 2, 20, title, R"(text-anchor="middle" font-size="14" font-weight="bold")"),
      content);
}

std::string svg_text(double x, double y, std::string_view text, std::string_view attributes) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, attributes,
                     escape(text));
}

double text_width(std::string_view text) { return 6.8 * static_cast<double>(text.size()); }

std::string_view colour(std::size_t number) {
  constexpr std::array<std::string_view, 14> colours{
      "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6a3d9a",
      "#8c564b", "#b5bd22", "#d62760", "#1b3a57", "#98df8a", "#777777", "#ffbb9a"};
  return colours[number % colours.size()];
}

}  // namespace keyportal::perf
