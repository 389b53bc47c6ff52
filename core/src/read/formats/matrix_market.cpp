// Matrix Market files as adjacency matrices: the entry in row i and column j, from 1, is an arc.
// A symmetric file holds one triangle, whose entries are edges. A dense "array" file runs down the
// columns, and its zeros are no edges.
#include "core/src/read/formats/formats.hpp"

namespace keyportal::read {
namespace {

struct Banner {
  bool dense = false;
  bool has_lengths = false;
  bool symmetric = false;
};

Banner read_banner(Input& input) {
  const std::string line = lower(input.next_filled_line('\n').value_or(""));
  Words words(line);
  if (!is_one_of(words.next(), {"%%matrixmarket", "%matrixmarket"}) || words.next() != "matrix") {
    input.fail("a Matrix Market file begins with \"%%MatrixMarket matrix\"");
  }
  const std::string_view layout = words.next();
  const std::string_view field = words.next();
  const std::string_view symmetry = words.next();
  if (!is_one_of(layout, {"coordinate", "array"}))
    input.fail("the layout {} is not coordinate or array", shown(layout));
  if (!is_one_of(field, {"real", "double", "integer", "unsigned-integer", "pattern"})) {
    input.fail("entries of the kind {} cannot be lengths", shown(field));
  }
  if (symmetry == "skew-symmetric") input.fail("a skew-symmetric matrix has negative lengths");
  if (!is_one_of(symmetry, {"general", "symmetric"}))
    input.fail("the symmetry {} is not general or symmetric", shown(symmetry));
  if (layout == "array" && field == "pattern") input.fail("an array cannot be a pattern");
  return {.dense = layout == "array",
          .has_lengths = field != "pattern",
          .symmetric = symmetry == "symmetric"};
}

Words next_entry(Input& input, std::uint64_t found, std::uint64_t declared) {
  const std::optional<std::string_view> line = input.next_filled_line('%');
  if (!line) input.fail_cut_short(found, declared, "entries");
  return Words(*line);
}

void read_sparse(Draft& draft, const Banner& banner, std::uint32_t size, std::uint64_t entries) {
  Input& input = draft.input;
  draft.expect_edges(entries);
  for (std::uint64_t entry = 0; entry < entries; ++entry) {
    Words words = next_entry(input, entry, entries);
    const std::uint32_t row = draft.index_in_range(input.integer(words, "the row"), 1, size);
    const std::uint32_t column = draft.index_in_range(input.integer(words, "the column"), 1, size);
    draft.add_edge(row, column, banner.has_lengths ? input.length(words) : 1);
    if (!words.peek().empty())
      input.fail("{} is one value more than the banner allows", shown(words.peek()));
  }
}

void read_dense(Draft& draft, const Banner& banner, std::uint64_t size) {
  const std::uint64_t entries = banner.symmetric ? size * (size + 1) / 2 : size * size;
  std::uint64_t entry = 0;
  for (std::uint32_t column = 0; column < size; ++column) {
    for (std::uint32_t row = banner.symmetric ? column : 0; row < size; ++row) {
      const double length = draft.input.length(next_entry(draft.input, entry++, entries).next());
      if (length != 0) draft.add_edge(row, column, length);
    }
  }
  draft.note("The matrix is dense, so its zeros were taken as no edge.");
}

}  // namespace

void read_matrix_market(Draft& draft) {
  Input& input = draft.input;
  const Banner banner = read_banner(input);
  Words sizes(input.next_filled_line('%').value_or(""));
  const std::uint32_t rows = draft.vertex_count(sizes.next());
  const std::uint32_t columns = draft.vertex_count(sizes.next());
  if (rows != columns) input.fail("the matrix of a graph is square, not {} by {}", rows, columns);
  if (banner.dense) {
    read_dense(draft, banner, rows);
  } else {
    read_sparse(draft, banner, rows, draft.edge_count(sizes.next()));
  }
  if (input.next_filled_line('%')) input.fail("there are more entries than the file declares");
  draft.lengths_assumed = !banner.has_lengths;
  draft.parts.ids = VertexIds::range(rows, 1);
  draft.parts.directed = !banner.symmetric;
}

}  // namespace keyportal::read
