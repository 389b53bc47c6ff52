// Lists of neighbours, which would pass for an edge list that means something else.
//
//   NetworkX         NetworkX, multiline       LGL, by igraph
//   a b c            a 2                       # a
//                    b {'weight': 1.5}         b 1.5
//                    c {'weight': 2}           c 2
#include "core/src/read/formats/formats.hpp"
#include "core/src/read/table/rows.hpp"

namespace keyportal::read {
namespace {

/// NetworkX starts with the command line and the time, as comments.
bool has_networkx_heading(std::string_view head) {
  const std::string_view second =
      trim(head.substr(std::min(head.find_first_of("\r\n"), head.size())));
  return head.starts_with('#') && second.starts_with("# GMT ") &&
         is_one_of(Words(second.substr(6)).next(),
                   {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"});
}

class AdjacencyReader {
 public:
  explicit AdjacencyReader(Draft& draft) : draft_(draft), input_(draft.input) {}

  void read_single_lines() {
    while (const std::optional<std::string_view> line = input_.next_filled_line('#')) {
      Words words(*line);
      const std::uint32_t u = vertex(words);
      while (!words.done()) add(u, vertex(words), {});
    }
  }

  void read_counted_lines() {
    while (const std::optional<std::string_view> line = input_.next_filled_line('#')) {
      Words words(*line);
      const std::uint32_t u = vertex(words);
      const std::uint64_t degree = draft_.edge_count(words.next());
      for (std::uint64_t found = 0; found < degree; ++found) {
        const std::optional<std::string_view> edge = input_.next_filled_line('\n');
        if (!edge) input_.fail_cut_short(found, degree, "neighbours");
        words = Words(*edge);
        add(u, vertex(words), length_among_attributes(input_, *edge));
      }
    }
  }

  void read_lgl() {
    std::uint32_t u = 0;
    while (const std::optional<std::string_view> line = input_.next_filled_line('\n')) {
      Words words(line->substr(line->starts_with('#') ? 1 : 0));
      const std::uint32_t v = vertex(words);
      if (line->starts_with('#')) {
        u = v;
      } else {
        add(u, v, words.next());
      }
    }
  }

  void finish() {
    draft_.take_ids();
    draft_.parts.directed = draft_.options.directed;
    draft_.note("Took the file as lists of neighbours.");
  }

 private:
  std::uint32_t vertex(Words& words) {
    const std::size_t tuple = words.done() ? 0 : tuple_size(words.rest());
    const std::string_view id = tuple > 0 ? words.take(tuple) : words.next();
    if (id.empty()) input_.fail("the vertex is missing");
    if (tuple == 0 && id.find_first_of(",;|") != std::string_view::npos)
      input_.fail(
          "lists of neighbours have blanks between their ids, and {} holds another delimiter",
          shown(id));
    input_.check_id(id);
    const std::uint32_t index = draft_.named.add(id);
    draft_.check_vertex_count(draft_.named.size());
    return index;
  }

  void add(std::uint32_t u, std::uint32_t v, std::string_view length) {
    draft_.add_edge(u, v, draft_.takes_length(!length.empty()) ? input_.length(length) : 1);
  }

  Draft& draft_;
  Input& input_;
};

}  // namespace

bool read_adjacency_list(Draft& draft) {
  const std::string_view head = draft.input.peek(head_bytes);
  const std::string extension = extension_of(draft.path);
  const bool lgl = extension == "lgl" && trim(head).starts_with('#');
  if (!draft.options.columns.empty() ||
      (!lgl && extension != "adjlist" && !has_networkx_heading(head)))
    return false;
  AdjacencyReader reader(draft);
  if (lgl) {
    reader.read_lgl();
  } else if (contains(head, " {") || contains(head, "\t{")) {
    reader.read_counted_lines();
  } else {
    reader.read_single_lines();
  }
  reader.finish();
  return true;
}

}  // namespace keyportal::read
