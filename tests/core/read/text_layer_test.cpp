// What all formats share: packing, encodings, line ends and limits.
#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>

#include <keyportal/errors.hpp>

#include "tests/core/read/cases.hpp"
#include "tests/support/files.hpp"

namespace keyportal::testing {
namespace {

std::string gzipped(std::string text) {
  z_stream stream{};
  deflateInit2(&stream, Z_BEST_COMPRESSION, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, text.size()), 0);
  stream.next_in = reinterpret_cast<Bytef*>(text.data());
  stream.avail_in = text.size();
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = packed.size();
  deflate(&stream, Z_FINISH);
  deflateEnd(&stream);
  return packed.substr(0, stream.total_out);
}

std::string xzipped(std::string text) {
  std::string packed(lzma_stream_buffer_bound(text.size()), 0);
  std::size_t size = 0;
  REQUIRE(lzma_easy_buffer_encode(0, LZMA_CHECK_CRC64, nullptr,
                                  reinterpret_cast<std::uint8_t*>(text.data()), text.size(),
                                  reinterpret_cast<std::uint8_t*>(packed.data()), &size,
                                  packed.size()) == LZMA_OK);
  return packed.substr(0, size);
}

std::string bzipped(std::string text) {
  std::string packed(2 * text.size() + 600, 0);
  unsigned size = packed.size();
  BZ2_bzBuffToBuffCompress(packed.data(), &size, text.data(), text.size(), 1, 0, 0);
  return packed.substr(0, size);
}

/// From ASCII or Latin-1.
template <class Unit>
std::string widened(std::string_view text, std::endian order, bool mark) {
  std::string wide = mark ? binary<Unit>({0xFEFF}, order) : "";
  for (const unsigned char c : text) wide += binary<Unit>({c}, order);
  return wide;
}

std::string with_line_ends(std::string_view text, std::string_view end) {
  std::string result;
  for (const char& c : text) result += c == '\n' ? end : std::string_view(&c, 1);
  return result;
}

TEST_CASE("Reading reports each file's progress, up to all of it") {
  const ScratchFolder folder;
  std::string lines;
  for (int v = 0; v < 50'000; ++v)
    lines += std::to_string(v) + " " + std::to_string(v + 1) + " 1\n";
  folder.write("path.txt", lines);
  std::vector<double> fractions;
  ReadOptions options;
  options.progress = [&](std::string_view what, double fraction) {
    CHECK(what.ends_with("path.txt"));
    fractions.push_back(fraction);
  };
  read_graph(folder / "path.txt", options);
  REQUIRE(fractions.size() > 3);
  CHECK(std::is_sorted(fractions.begin(), fractions.end()));
  CHECK(fractions.front() < 0.5);
  CHECK(fractions.back() == 1);
}

TEST_CASE("Every text format survives every packing, encoding and line end") {
  int formats = 0;
  for (const auto& seed :
       std::filesystem::directory_iterator(KEYPORTAL_SOURCE_DIR "/tests/fuzz/seeds/graph")) {
    const std::string clean = read_file(seed.path());
    const std::string name = seed.path().filename();
    const Graph graph = read_graph(seed.path());
    const std::string expected = edge_text(graph.edges(), graph.ids());
    REQUIRE_FALSE(expected.empty());
    ++formats;
    check_graphs({
        {name + ".gz", gzipped(clean), expected},
        {name + ".xz", xzipped(clean), expected},
        {name + ".bz2", bzipped(clean), expected},
        {name, "\xEF\xBB\xBF" + clean, expected},
        {name, with_line_ends(clean, "\r\n"), expected},
        {name, with_line_ends(clean, " \t\r"), expected},
        {name, widened<char16_t>(with_line_ends(clean, "\r\n"), std::endian::little, true),
         expected},
        {name, widened<char16_t>(clean, std::endian::big, true), expected},
        {name, widened<char16_t>(clean, std::endian::little, false), expected},
        {name, widened<char16_t>(clean, std::endian::big, false), expected},
        {name, gzipped(widened<char32_t>(clean, std::endian::little, true)), expected},
    });
  }
  CHECK(formats >= 12);
}

TEST_CASE("Packed streams may be joined, but not cut or altered") {
  for (const auto pack : {gzipped, xzipped, bzipped}) {
    const std::string packed = pack("1 2 5\n");
    std::string altered = packed;
    altered[altered.size() - 6] ^= 1;
    check_graphs({{"a.txt", packed + pack("2 3 7\n") + std::string(8, 0), "1-2:5 2-3:7"},
                  {"a.txt", packed.substr(0, packed.size() - 2), "!0: cut short"},
                  {"a.txt", altered, "!0: damaged"},
                  {"a.txt", packed + "more", "!0: followed by other bytes"},
                  {"a.txt", pack(" "), "!0: the file is empty"}});
  }
  check_graphs(
      {{"a.xlsx", "PK\3\4", "!0: save the sheet as CSV"}, {"a.txt", "BZh1 b 3\n", "BZh1-b:3"}});
}

TEST_CASE("A code page is never guessed") {
  const std::string table = "from,to,km\nS\xE3o Paulo,Rio,430\n";
  check_graphs({
      {"a.csv", table, "!2: \"S\\xE3o Paulo\" is not UTF-8; name the file's code page"},
      {"a.csv", table, "São Paulo-Rio:430", {.encoding = "windows-1252"}},
      {"a.csv", table, "Sгo Paulo-Rio:430", {.encoding = "CP1251"}},
      {"a.csv", widened<char16_t>(table, std::endian::little, true), "São Paulo-Rio:430"},
      {"a.csv", table, "!2: not valid ascii", {.encoding = "ascii"}},
      {"a.csv", table, "!0: is unknown", {.encoding = "klingon"}},
      {"a.csv", widened<char16_t>(table, std::endian::little, true) + "x", "!3: cut short inside"},
      {"a.gr", "c Z\xFCrich\na 1 2 5\n", "1-2:5"},
  });
}

TEST_CASE("Lines keep their numbers across many buffers") {
  std::string text = "p sp 2 60001\r\n";
  for (int line = 0; line < 60'000; ++line) text += line % 7 == 0 ? "a 1 2 55\r\n" : "a 1 2 5\r\n";
  text += "a 1 2 -1\r\n";
  check_graphs(
      {{"a.gr", text, "!60002: is negative"},
       {"a.gr", xzipped(widened<char16_t>(text, std::endian::big, true)), "!60002: is negative"}});
}

TEST_CASE("A header's claim meets a limit, or else the end of the file") {
  check_graphs({
      {"a.gr", "p sp 4000000000 1\n", "!1: above the limit of 500000000"},
      {"a.gr", "p sp 2 99999999999999999999\n", "!1: out of range"},
      {"a.gr", "p sp 2 1999999999\na 1 2 1\n", "!2: cut short"},
      {"a.gr", "p sp 499999999 2\na 499999999 1 1\na 1 2 1\n", "1-2:1 1-499999999:1"},
      {"a.graph", "4000000000 0\n", "!1: above the limit"},
      {"a.graph", "499999999 0\n", "!1: cut short"},
      {"a.mtx", "%%MatrixMarket matrix array real general\n499999999 499999999\n", "!2: cut short"},
      {"a.off", "OFF\n4000000000 0 0\n", "!2: above the limit"},
      {"a.off", "OFF\n499999999 0 0\n", "!2: cut short"},
      {"a.ply", "ply\nformat ascii 1.0\nelement vertex 4000000000\n", "!3: above the limit"},
      {"a.map", "type octile\nheight 90000\nwidth 90000\nmap\n", "!3: the limit"},
      {"a.asc", "ncols 90000\nnrows 90000\ncellsize 1\n0\n", "!4: the limit"},
      {"a.asc", "ncols 20000\nnrows 20000\ncellsize 1\n0\n", "!4: cut short"},
      {"a.txt",
       "1 2\n3 4\n",
       "!2: more vertices than the limit of 3",
       {.limits = {.max_vertices = 3}}},
      {"a.txt", "1 2\n3 4\n", "!2: more edges than the limit of 1", {.limits = {.max_edges = 1}}},
      {"a.gr",
       "c\nc" + std::string(300'000, 'x'),
       "!2: longer than the limit",
       {.limits = {.max_line_bytes = 200'000}}},
      {"a.graphml",
       "<graphml>\n" + std::string(300'000, 'x'),
       "!2: longer than the limit",
       {.limits = {.max_line_bytes = 1000}}},
      {"a.csv", "1,2," + std::string(20'000, ',') + "3\n", "!1: the limit of 16384 fields"},
      {"a.bin", "x" + std::string(100, 0), "!1: a zero byte"},
  });
}

TEST_CASE("A compression bomb meets a limit, which can be raised") {
  const std::string megabyte = gzipped("c" + std::string(1 << 20, ' ') + "\n");
  std::string bomb = gzipped("a 1 2 5\n");
  for (int copy = 0; copy < 66; ++copy) bomb += megabyte;
  check_graphs(
      {{"a.gr", bomb, "!0: expands beyond the limit of 200 times"},
       {"a.gr", megabyte + megabyte + megabyte + gzipped("a 1 2 5\n"), "1-2:5"},
       {"a.gr", megabyte + megabyte + gzipped("not parsed\n") + bomb, "!0: expands beyond"},
       {"a.gr", bomb, "1-2:5", {.limits = {.max_expansion = 2000}}}});
}

TEST_CASE("A file that cannot be opened is named") {
  const ScratchFolder folder;
  CHECK_THROWS_WITH(read_graph(folder / "no.gr"),
                    (folder / "no.gr").string() + ": cannot open it: No such file or directory");
  CHECK_THROWS_AS(read_graph(folder.path()), InputError);
}

}  // namespace
}  // namespace keyportal::testing
