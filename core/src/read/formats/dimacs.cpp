// DIMACS and PACE graphs.
//
//   c a comment
//   p sp 3 2      the problem line: its kind, the vertices and the arcs or edges
//   a 1 2 7       an arc with its length (9th DIMACS Challenge)
//   e 2 3         an edge (2nd DIMACS Challenge); PACE leaves out the "e"
//
// Ids run from 1, or from 0 in a file that names vertex 0. With no problem line, the vertices are
// the integers that the file names.
#include "core/src/read/formats/formats.hpp"

namespace keyportal::read {
namespace {

class DimacsReader {
 public:
  explicit DimacsReader(Draft& draft) : draft_(draft), input_(draft.input) {}

  void read() {
    read_lines();
    if (problem_) {
      finish_as_declared(*problem_);
    } else {
      draft_.note("There is no \"p\" line, so the vertices are the {} that the file names.",
                  draft_.named.size());
      draft_.take_ids();
    }
  }

 private:
  struct Problem {
    std::uint32_t vertices;
    std::uint64_t edges;
  };

  void read_lines() {
    while (const std::optional<std::string_view> line = input_.next_line()) {
      read_line(*line);
      draft_.read_in_pieces([this](Draft& piece) { return read_piece(piece); });
    }
  }

  /// A piece cannot know whether an earlier one names vertex 0, or the last vertex counted from 1.
  Draft::TakeOver read_piece(Draft& piece) {
    DimacsReader reader(piece);
    reader.problem_ = problem_;
    reader.read_lines();
    return [this, first = reader.first_, names_last = reader.names_last_from_one_] {
      if (std::min(first_, first) == 0 && (names_last || names_last_from_one_)) return false;
      first_ = std::min(first_, first);
      names_last_from_one_ = names_last_from_one_ || names_last;
      return true;
    };
  }

  /// Nearly every line of a large file is a plain arc or edge like the one before, and takes this
  /// short cut.
  [[gnu::flatten]] bool read_plain_edge(std::string_view line) {
    if (!problem_ || !draft_.has_edges() || draft_.lengths_assumed ||
        !line.starts_with(draft_.parts.directed ? "a " : "e "))
      return false;
    Words words(line.substr(2));
    const std::int64_t u = words.next_digits().value_or(0);
    const std::int64_t v = words.next_digits().value_or(0);
    const std::optional<std::int64_t> length = words.next_digits();
    if (std::min(u, v) == 0 || std::max(u, v) >= problem_->vertices || !length || !words.done())
      return false;
    draft_.add_edge(u, v, static_cast<double>(*length));
    return true;
  }

  void read_line(std::string_view line) {
    if (read_plain_edge(line)) return;
    Words words(line);
    const std::string_view first = words.next();
    if (first.empty()) return;
    const char kind = lower(first.front());
    if (first.size() == 1 && (kind == 'a' || kind == 'e')) return read_edge(words, kind == 'a');
    if (is_digit(kind)) return read_edge(words = Words(line), false);
    if (first.size() == 1 && kind == 'p') return read_problem(words);
    const bool describes_vertex = first.size() == 1 && kind == 'n';
    if (kind == 'c' || kind == '#' || kind == '%' || describes_vertex) return;
    input_.fail("a DIMACS line begins with c, p, a, e or a vertex, not with {}", shown(first));
  }

  void read_problem(Words words) {
    if (problem_) input_.fail("there is a second \"p\" line");
    if (draft_.has_edges()) input_.fail("the \"p\" line must come before the edges");
    const std::string kind = lower(words.next());
    if (kind == "aux") input_.fail("this file holds coordinates or queries, not a graph");
    std::uint64_t vertices = draft_.vertex_count(words.next());
    // PACE 2024 counts the two sides of a bipartite graph apart.
    if (kind == "ocr") draft_.check_vertex_count(vertices += draft_.vertex_count(words.next()));
    problem_ = Problem{static_cast<std::uint32_t>(vertices), draft_.edge_count(words.next())};
    draft_.expect_edges(problem_->edges);
  }

  void read_edge(Words& words, bool is_arc) {
    const std::uint32_t u = read_vertex(words);
    const std::uint32_t v = read_vertex(words);
    if (!draft_.has_edges()) draft_.parts.directed = is_arc;
    if (is_arc != draft_.parts.directed) input_.fail("the file mixes arcs (\"a\") with edges");
    draft_.add_edge(u, v, draft_.takes_length(is_arc || !words.done()) ? input_.length(words) : 1);
    if (const std::string_view more = words.next(); !more.empty() && is_digit(more.front())) {
      input_.fail("{} follows the length", shown(more));
    }
  }

  std::uint32_t read_vertex(Words& words) {
    const std::int64_t id = input_.integer(words, "the vertex");
    if (!problem_) {
      if (id < 0) input_.fail("the vertex {} is out of range: ids are not negative", id);
      const std::uint32_t index = draft_.named.add(id);
      draft_.check_vertex_count(draft_.named.size());
      return index;
    }
    if (id == 0 && !names_last_from_one_) first_ = 0;
    if (id == problem_->vertices) names_last_from_one_ = true;
    return draft_.index_in_range(id, first_, problem_->vertices) + first_;
  }

  void finish_as_declared(const Problem& problem) {
    const std::uint64_t found = draft_.edges.size();
    const std::string_view things = draft_.parts.directed ? "arcs" : "edges";
    if (found < problem.edges) input_.fail_cut_short(found, problem.edges, things);
    if (found > problem.edges)
      draft_.note("The file declares {} {} but holds {}; all were taken.", problem.edges, things,
                  found);
    if (first_ == 0) draft_.note("The file names vertex 0, so ids run from 0.");
    draft_.take_range(problem.vertices, first_);
  }

  Draft& draft_;
  Input& input_;
  std::optional<Problem> problem_;
  std::uint32_t first_ = 1;
  bool names_last_from_one_ = false;
};

}  // namespace

void read_dimacs(Draft& draft) {
  if (is_steiner(draft.input.peek(head_bytes))) return read_steiner(draft);
  DimacsReader(draft).read();
}

}  // namespace keyportal::read
