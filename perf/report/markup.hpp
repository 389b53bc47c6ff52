// Small pieces of HTML and SVG that all reports share.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace keyportal::perf {

/// Safe as text and inside double quotes.
std::string escape(std::string_view text);
/// `<tag>text</tag>`, with the text escaped.
std::string element(std::string_view tag, std::string_view text);
/// A page that needs no other file. `body` is HTML.
std::string html_page(std::string_view title, std::string_view body);

/// A picture that can stand in a page or in a file of its own. `content` is SVG.
std::string svg_picture(double width, double height, std::string_view title,
                        std::string_view content);
/// `attributes` is SVG, such as `text-anchor="end"`.
std::string svg_text(double x, double y, std::string_view text, std::string_view attributes = "");
/// A generous guess, in pixels.
double text_width(std::string_view text);
/// Colours that are easy to tell apart; they repeat after 14.
std::string_view colour(std::size_t number);

}  // namespace keyportal::perf
