// Saving, opening and replacing oracles, and each way in which a file can be wrong.
#include <atomic>
#include <keyportal/keyportal.hpp>
#include <thread>

#include "core/src/file/container.hpp"
#include "core/src/file/pages.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace keyportal {
namespace {

using testing::read_file;
using testing::ScratchFolder;

std::vector<double> answers(const Oracle& oracle) {
  std::vector<double> all;
  const std::uint32_t count = oracle.graph().vertex_count();
  for (std::uint32_t u = 0; u < count; ++u) all.push_back(oracle.distance({u}, {u * 7 % count}));
  return all;
}

/// Two vertices, `length` apart.
Oracle one_edge(double length) {
  return build(Graph(2, std::vector<Edge>{{0, 1, length}}), {.epsilon = 0, .threads = 1});
}

/// The cause for which a file is refused; empty if it opens.
std::string refusal(const std::filesystem::path& path, const OpenOptions& options = {}) {
  try {
    Oracle::open(path, options);
  } catch (const OracleFileError& error) {
    return error.file() == path.string() ? error.cause() : "an error without the file's name";
  }
  return "";
}

bool says(const std::string& message, std::string_view words) {
  return message.find(words) != std::string::npos;
}

}  // namespace

TEST_CASE("Pages that grow keep their bytes, and end in zeros") {
  static constexpr std::size_t huge_page = 2 << 20;
  const std::size_t size = GENERATE(0UL, 100UL, huge_page, 2 * huge_page + 5000);
  file::Pages pages = file::Pages::anonymous(size);
  std::vector<std::byte> expected(size + GENERATE(0UL, 9UL, 3 * huge_page));
  for (std::size_t i = 0; i < size; ++i) pages.bytes()[i] = expected[i] = std::byte(i % 251);
  pages.grow_to(expected.size());
  CHECK(std::ranges::equal(pages.bytes(), expected));
}

TEST_CASE("An opened oracle answers as the built one did, and saves the same bytes") {
  const OpenOptions options{.verify_checksums = GENERATE(true, false),
                            .shared_mapping = GENERATE(false, true)};
  const ScratchFolder folder;
  const Oracle built = build(generate_terrain(400), {.epsilon = 0.25});
  built.save(folder / "a.kpo");
  const std::string bytes = read_file(folder / "a.kpo");
  const Oracle opened = Oracle::open(folder / "a.kpo", options);
  CHECK(answers(opened) == answers(built));
  CHECK(built.info().bytes == bytes.size());
  CHECK(opened.info().bytes == bytes.size());
  CHECK(opened.info().epsilon == 0.25);
  CHECK(opened.info().format_version == 3);
  opened.save(folder / "a.kpo");
  CHECK((read_file(folder / "a.kpo") == bytes));
}

TEST_CASE("Whoever has the old file open goes on after it is replaced") {
  const ScratchFolder folder;
  one_edge(3).save(folder / "a.kpo");
  const Oracle copied = Oracle::open(folder / "a.kpo");
  const Oracle mapped = Oracle::open(folder / "a.kpo", {.shared_mapping = true});
  one_edge(5).save(folder / "a.kpo");
  CHECK(copied.distance({0}, {1}) == 3);
  CHECK(mapped.distance({0}, {1}) == 3);

  const Oracle next = Oracle::open(folder / "a.kpo");
  folder.write("a.kpo", "written over in place");
  CHECK(next.distance({0}, {1}) == 5);
}

TEST_CASE("A file that is cut, or has a byte altered in any of its parts, is refused") {
  const ScratchFolder folder;
  const std::string whole = testing::saved_bytes(one_edge(3));
  std::vector<std::size_t> missed;
  for (std::size_t place = 1; place < whole.size(); ++place) {
    const bool deep_in_index = place > 128 && place + 128 < whole.size();
    if (deep_in_index && place % 61 != 0) continue;
    const std::string name = std::to_string(place);
    const auto cut = folder.write(name + ".cut", whole.substr(0, place));
    if (!says(refusal(cut, {.verify_checksums = false}), "cut short")) missed.push_back(place);
    std::string altered = whole;
    altered[place] ^= 0x10;
    const char* expected = place < 8 ? "not a Keyportal oracle" : "damaged";
    if (!says(refusal(folder.write(name, altered)), expected)) missed.push_back(place);
  }
  CAPTURE(missed);
  CHECK(missed.empty());
  CHECK(says(refusal(folder.write("longer.kpo", whole + "\n")), "altered"));
}

TEST_CASE("Foreign, newer and missing files each get their own message") {
  const ScratchFolder folder;
  CHECK(says(refusal(folder.write("ny.gr", "p sp 2 1\na 1 2 3\n")), "not a Keyportal oracle"));
  CHECK(says(refusal(folder.write("empty.kpo", "")), "empty"));
  CHECK(says(refusal(folder.path()), "a folder"));
  CHECK(says(refusal(folder / "missing.kpo"), "No such file"));
  std::string newer = testing::saved_bytes(one_edge(3));
  newer[8] = 4;
  CHECK(says(refusal(folder.write("newer.kpo", newer)), "format version 4, newer than"));
}

TEST_CASE("Sound checksums do not excuse an index that is not one") {
  const ScratchFolder folder;
  one_edge(3).save(folder / "a.kpo");
  const file::LoadedFile whole = file::load_container(folder / "a.kpo", {}, serial_loops());
  file::ContainerWriter writer(folder / "a.kpo");
  writer.write({whole.sections.index.first(8), whole.sections.source}, serial_loops());
  writer.commit();
  CHECK_FALSE(refusal(folder / "a.kpo").empty());
}

TEST_CASE("An oracle refuses what it does not have") {
  const Oracle oracle = one_edge(3);
  CHECK(oracle.id(oracle.vertex("1")) == "1");
  CHECK_THROWS_WITH(oracle.vertex(2), "unknown vertex \"2\": ids run from 0 to 1");
  CHECK_THROWS_AS(oracle.vertex("01"), UnknownVertexError);
  CHECK_THROWS_AS(oracle.distance({0}, {2}), UnknownVertexError);
  CHECK_THROWS_AS(oracle.probes({2}, {0}), UnknownVertexError);
  CHECK_THROWS_AS(oracle.roles(oracle.info().scales), UsageError);
  const std::vector<Vertex> good{{0}, {1}};
  const std::vector<Vertex> bad{{2}, {1}};
  std::vector<double> out(2);
  CHECK_THROWS_AS(oracle.distances(good, bad, out), UnknownVertexError);
  CHECK_THROWS_AS(oracle.distances(good, good, {}), UsageError);
  CHECK(parse_method(method_name(Method::additive)) == Method::additive);
  CHECK_THROWS_AS(parse_method("dijkstra"), UsageError);
}

TEST_CASE("Readers of a live oracle see the publications in order, and reach the last") {
  constexpr double last = 40;
  LiveOracle live(one_edge(1));
  const Oracle first = live.current();
  std::atomic<int> steps_back = 0;
  const auto follow = [&](bool with_reader) {
    LiveOracle::Reader reader(live);
    for (double seen = 0; seen < last; std::this_thread::yield()) {
      const double now = (with_reader ? reader.current() : live.current()).distance({0}, {1});
      if (now < std::exchange(seen, now)) ++steps_back;
    }
  };
  {
    const std::jthread one(follow, true);
    const std::jthread another(follow, false);
    for (int length = 2; length <= last; ++length) {
      CHECK(live.publish(one_edge(length)).distance({0}, {1}) == length - 1);
    }
  }
  CHECK(steps_back == 0);
  CHECK(first.distance({0}, {1}) == 1);
}

}  // namespace keyportal
