#include "core/src/read/table/column_names.hpp"

#include <array>

#include "core/src/read/text/words.hpp"

namespace keyportal::read {
namespace {

/// A name is a stem with any number of affixes before and after it. Lists are between spaces.
struct Vocabulary {
  std::string_view title;
  std::string_view strong_stems;
  std::string_view weak_stems;
  std::string_view affixes;
};

constexpr std::string_view end_affixes =
    "node vertex junction point id idx index no nr num number osm edge link";
constexpr std::string_view axis_affixes = "coord coordinate pos position node point deg m";

constexpr std::array<Vocabulary, 11> vocabularies{{
    {"source", "source sources src u from start origin orig begin tail init fnode",
     "a i s o 1 v1 n1 first", end_affixes},
    {"target", "target targets tgt trg dst dest destination v to end head term sink tnode",
     "b j t d 2 v2 n2 second", end_affixes},
    {"length", "length lengths len leng weight weights wt cost costs distance dist",
     "w d l m km metres meters miles",
     "edge link arc segment road shape new travel in m km metre metres meter meters kilometres "
     "kilometers mi mile miles ft feet"},
    {"id", "id ids node nodes vertex vertices osmid junction",
     "name label source sources target targets origin destination",
     "node vertex id osm no nr number"},
    {"x", "x lon long lng longitude easting", "", axis_affixes},
    {"y", "y lat latitude northing", "", axis_affixes},
    {"z", "z height elevation elev alt altitude", "", axis_affixes},
    {"one-way", "oneway directed", "", "is"},
    {"direction", "direction dir", "", "flag travel traffic of link"},
    {"geometry", "geometry geom wkt", "", "the wkt"},
    {"speed", "speed kmh kph kmph", "", "edge link segment new mean avg average in kmh kph"},
}};

constexpr std::size_t longest_name = 40;

/// Lower-case letters and digits only, up to any unit in brackets.
std::string simplified(std::string_view name) {
  std::string letters = lower(name.substr(0, name.find_first_of("([")));
  std::erase_if(letters, [](char c) {
    return static_cast<unsigned char>(c) < 0x80 && !is_digit(c) && (c < 'a' || c > 'z');
  });
  return letters;
}

bool is_all_affixes(std::string_view text, std::string_view affixes) {
  if (text.empty()) return true;
  Words words(affixes);
  for (std::string_view affix = words.next(); !affix.empty(); affix = words.next()) {
    if (text.starts_with(affix) && is_all_affixes(text.substr(affix.size()), affixes)) return true;
  }
  return false;
}

bool has_stem(std::string_view name, std::string_view stems, std::string_view affixes) {
  if (name.size() > longest_name) return false;
  for (const std::string_view stem : Words(stems).all()) {
    for (auto at = name.find(stem); at != std::string_view::npos; at = name.find(stem, at + 1)) {
      if (is_all_affixes(name.substr(0, at), affixes) &&
          is_all_affixes(name.substr(at + stem.size()), affixes))
        return true;
    }
  }
  return false;
}

const Vocabulary& vocabulary_of(Column column) {
  return vocabularies[static_cast<std::size_t>(column)];
}

}  // namespace

std::string_view title_of(Column column) { return vocabulary_of(column).title; }

Fit fit_of(std::string_view name, Column column) {
  const Vocabulary& words = vocabulary_of(column);
  const std::string letters = simplified(name);
  if (has_stem(letters, words.strong_stems, words.affixes)) return Fit::strong;
  const bool is_end = column == Column::source || column == Column::target;
  if (is_end && has_stem(letters, words.strong_stems, "node vertex name label city stop station"))
    return Fit::weak;
  return has_stem(letters, words.weak_stems, column == Column::length ? "" : words.affixes)
             ? Fit::weak
             : Fit::none;
}

std::vector<std::size_t> best_fits(const std::vector<std::string>& names, Column column) {
  std::vector<std::size_t> places;
  Fit best = Fit::weak;
  for (std::size_t place = 0; place < names.size(); ++place) {
    const Fit fit = fit_of(names[place], column);
    if (fit > best) places.clear();
    best = std::max(best, fit);
    if (fit == best) places.push_back(place);
  }
  return places;
}

std::vector<std::size_t> places_of_name(const std::vector<std::string>& names,
                                        std::string_view name) {
  std::vector<std::size_t> exact;
  std::vector<std::size_t> alike;
  for (std::size_t place = 0; place < names.size(); ++place) {
    if (names[place] == name) exact.push_back(place);
    if (lower(names[place]) == lower(name)) alike.push_back(place);
  }
  return exact.empty() ? alike : exact;
}

bool is_axis_of_end(std::string_view name, Column axis, Column end) {
  const std::string letters = simplified(name);
  const auto fit = [&](const std::string& of_axis, const std::string& of_end) {
    return fit_of(of_axis, axis) == Fit::strong &&
           (fit_of(of_end, end) != Fit::none ||
            of_end == (end == Column::source ? "pickup" : "dropoff"));
  };
  for (std::size_t at = 1; at < letters.size() && letters.size() <= longest_name; ++at) {
    if (fit(letters.substr(0, at), letters.substr(at)) ||
        fit(letters.substr(at), letters.substr(0, at)))
      return true;
  }
  return false;
}

bool is_reverse_of(std::string_view name, std::string_view length) {
  const std::string letters = simplified(name);
  const std::string stem = simplified(length);
  return !stem.empty() && letters != stem &&
         has_stem(letters, stem, "reverse rev r backward back bwd");
}

bool is_backward_twin(std::string_view name, std::string_view forward) {
  using Pair = std::pair<std::string_view, std::string_view>;
  const std::string letters = simplified(forward);
  const std::string twin = simplified(name);
  for (const auto& [there, back] : {Pair{"ab", "ba"}, Pair{"ft", "tf"}, Pair{"fw", "bw"},
                                    Pair{"forward", "backward"}, Pair{"forward", "reverse"}}) {
    for (auto at = letters.find(there); at != std::string::npos; at = letters.find(there, at + 1)) {
      if (std::string(letters).replace(at, there.size(), back) == twin) return true;
    }
  }
  return false;
}

std::optional<std::size_t> place_of_row_ids(const std::vector<std::string>& names) {
  std::pair<int, std::size_t> best{0, 0};
  for (std::size_t place = 0; place < names.size(); ++place) {
    const std::string& name = names[place];
    const std::string small = lower(name);
    const bool ends_in_id = small.ends_with("_id") || small.ends_with(" id") ||
                            name.ends_with("Id") || name.ends_with("ID");
    const int rank = small == "id"                                           ? 4
                     : ends_in_id || fit_of(name, Column::id) == Fit::strong ? 3
                     : is_one_of(small, {"name", "label"})                   ? 2
                                                                             : 0;
    if (rank > best.first) best = {rank, place};
  }
  return best.first > 0 ? std::optional(best.second) : std::nullopt;
}

bool is_longitude(std::string_view name) {
  return has_stem(simplified(name), "lon long lng longitude", axis_affixes);
}

bool is_row_label(std::string_view name) {
  const std::string letters = simplified(name);
  return letters.empty() ||
         has_stem(letters, "id fid gid key index row edge unnamed0", "edge link osm object no");
}

}  // namespace keyportal::read
