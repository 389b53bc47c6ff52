// Tells formats apart by their first bytes. An edge list may name its vertices "off" or "solid", so
// each test asks for more than one word.
#include "core/src/read/formats/formats.hpp"

namespace keyportal::read {
namespace {

using Line = std::vector<std::string_view>;

/// The words of each line that is neither blank nor a comment after "#".
std::vector<Line> filled_lines(std::string_view text) {
  std::vector<Line> lines;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of("\r\n"), text.size() - 1) + 1;
    Line words = Words(text.substr(0, std::min(end, text.substr(0, end).find('#')))).all();
    if (!words.empty()) lines.push_back(std::move(words));
    text.remove_prefix(end);
  }
  return lines;
}

/// `tag`, and then at least `count` words that are all numbers.
bool is_tagged_numbers(const Line& line, std::string_view tag, std::size_t count) {
  return line.size() > count && line[0] == tag &&
         std::all_of(line.begin() + 1, line.end(), is_number);
}

bool is_problem_line(const Line& line) {
  return line.size() == 4 && line[0] == "p" && !is_number(line[1]) && is_number(line[2]) &&
         is_number(line[3]);
}

bool is_off_header(const Line& line) {
  return is_off_keyword(line[0]) && (line.size() == 1 || line.back() == "binary" ||
                                     (line.size() == 4 && is_tagged_numbers(line, line[0], 3)));
}

Format format_by_first_lines(const std::vector<Line>& lines) {
  const Line& first = lines.front();
  if (first[0] == "%%matrixmarket") return Format::matrix_market;
  if (first == Line{"ply"}) return Format::ply;
  if (first == Line{"type", "octile"}) return Format::moving_ai;
  if (is_off_header(first)) return Format::off;
  if (first.size() == 2 && is_tagged_numbers(first, "ncols", 1)) return Format::esri_ascii;
  const auto is_comment = [](const Line& line) { return line[0] == "c"; };
  const auto content = std::find_if_not(lines.begin(), lines.end(), is_comment);
  return content != lines.end() && is_problem_line(*content) ? Format::dimacs : Format::automatic;
}

}  // namespace

bool is_pbf(std::string_view head) {
  return head.size() > 4 && head.substr(4).starts_with("\x0A\x09OSMHeader");
}

bool is_text_stl(std::string_view head) {
  std::string text = lower(head.substr(0, 1024));
  std::erase_if(text, [](char c) { return c == 0 || static_cast<unsigned char>(c) > '~'; });
  return trim(text).starts_with("solid") &&
         (contains(text, "endsolid") || (contains(text, "facet") && contains(text, "outer")));
}

bool is_off_keyword(std::string_view word) {
  return word.ends_with("off") && word.find_first_not_of("stcn4") == word.size() - 3;
}

Format format_by_signature(std::string_view head) {
  if (is_pbf(head)) return Format::osm;
  if (is_text_stl(head)) return Format::stl;
  const std::string text = lower(trim(head));
  if (text.starts_with('<') && contains(text, "<osm")) return Format::osm;
  if (text.starts_with('<') && contains(text, "graphml")) return Format::graphml;
  if (text.starts_with('{') && trim(std::string_view(text).substr(1)).starts_with('"'))
    return Format::geojson;
  if (is_steiner(text)) return Format::dimacs;
  const std::vector<Line> lines = filled_lines(text);
  return lines.empty() ? Format::automatic : format_by_first_lines(lines);
}

Format format_by_lines(std::string_view head) {
  const std::string text = lower(head);
  std::vector<Line> lines = filled_lines(text);
  if (head.size() == head_bytes && !lines.empty()) lines.pop_back();
  std::erase_if(lines, [](const Line& line) {
    return is_one_of(line[0], {"c", "o", "g", "mtllib"});
  });
  if (lines.empty()) return Format::automatic;
  const auto is_arc = [](const Line& line) { return is_tagged_numbers(line, "a", 3); };
  if (std::all_of(lines.begin(), lines.end(), is_arc)) return Format::dimacs;
  return is_tagged_numbers(lines.front(), "v", 3) ? Format::obj : Format::automatic;
}

}  // namespace keyportal::read
