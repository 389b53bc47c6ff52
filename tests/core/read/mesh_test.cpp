// OFF, OBJ, PLY and STL. Most cases are one 3-4-5 triangle, or a rectangle of two.
#include "tests/core/read/cases.hpp"

namespace keyportal::testing {
namespace {

constexpr const char* triangle = "0-1:3 0-2:4 1-2:5";
constexpr const char* two_triangles = "0-1:3 0-2:4 1-2:5 1-3:4 2-3:3";

std::string triangle_points(std::endian order) {
  return binary<float>({0, 0, 0, 3, 0, 0, 0, 4, 0}, order);
}

std::string ply_header(const std::string& format, int vertices, const std::string& elements) {
  return "ply\nformat " + format + " 1.0\ncomment made for a test\nelement vertex " +
         std::to_string(vertices) + "\nproperty float x\nproperty float y\nproperty float z\n" +
         elements + "end_header\n";
}

TEST_CASE("OFF meshes are read in all their variants") {
  const std::string points = "0 0 0\n3 0 0\n0 4 0\n";
  const auto big = std::endian::big;
  check_graphs({
      {"a.off", "# note\nOFF\n\n3 1 3 # counts\n" + points + "3 0 1 2 255 0 0\n", triangle},
      {"a.txt", "OFF 3 1 0\n" + points + "3 0 1 2\n", triangle},
      {"a.off", "OFF3 1 0\n" + points + "3 0 1 2\n", triangle},
      {"a.off", "3 1\n" + points + "3 0 1 2\n", triangle},
      {"a.off",
       "CNOFF\n3 1 0\n0 0 0 0 0 1 9 9 9 9\n3 0 0 0 0 1 9 9 9 9\n0 4 0 0 0 1 9 9 9 9\n3 0 1 2",
       triangle},
      {"a.off", "4OFF\n3 1 0\n0 0 0 1\n6 0 0 2\n0 2 0 0.5\n3 0 1 2\n", triangle},
      {"a.off", "nOFF\n2\n3 1 0\n0 0\n3 0\n0 4\n3 0 1 2\n", triangle},
      {"a.off",
       "OFF BINARY\n" + binary<int>({3, 1, 0}, big) + triangle_points(big) +
           binary<int>({3, 0, 1, 2, 0}, big),
       triangle},
      {"a.off", "OFF\n4 1 0\n" + points + "3 4 0\n4 0 1 3 2\n", "0-1:3 0-2:4 1-3:4 2-3:3"},
      {"a.off", "OFF\n3 1 0\n" + points + "3 0 1 3\n", "!6: the vertex 3 is out of range"},
      {"a.off", "OFF\n3 1 0\n" + points + "3 0 1\n", "!6: the corner is missing"},
      {"a.off", "OFF\n3 2 0\n" + points + "3 0 1 2\n", "!6: cut short: it declares 2 faces"},
      {"a.off", "OFF\n3 2 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1\n2 0 1\n", "!6: the corner is missing"},
      {"a.off", "OFF\n1 0 0\n0 nan 0\n", "!3: not a finite number"},
      {"a.off", "OFF\n1 0 0\n0 1e300 0\n", "!3: out of range"},
  });
}

TEST_CASE("Unused vertices, degenerate faces and edges of many faces all make a graph") {
  const Graph mesh = graph_from("a.off",
                                "OFF\n7 6 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n0 -1 0\n9 9 9\n0 0 0\n"
                                "3 0 1 2\n3 0 1 3\n3 0 1 4\n3 0 0 6\n3 2 2 2\n0\n");
  CHECK(mesh.vertex_count() == 7);
  CHECK(mesh.edges().size() == 8);
  CHECK(mesh.report().parallel_edges == 0);
  CHECK(mesh.report().zero_lengths == 1);
  CHECK(mesh.coordinates().values[15] == 9);
  CHECK(has_note(mesh, "kept without edges: 1"));
  CHECK(has_note(mesh, "proper sides were kept: 3"));
}

TEST_CASE("OBJ meshes count from 1, or back from the latest point") {
  const std::string points = "v 0 0 0\nv 3 0 0 1\nv 0 4 0 0.5 0.5 0.5\n";
  const std::string from_one = "1-2:3 1-3:4 2-3:5";
  check_graphs({
      {"a.obj", "mtllib a.mtl\n" + points + "vt 0 0\nvn 0 0 1\ng side\nf 1/1/1 2//1 3/1\n",
       from_one},
      {"a.txt", points + "f -3 -2 \\\n -1\nv 9 9 9\n", from_one},
      {"a.obj", "f 1 2 3\n" + points, from_one},
      {"a.obj", points + "l 1 2 3\n", "1-2:3 2-3:5"},
      {"a.obj", points + "f 1 2 4\nf 1 2 3\n", "!4: the vertex 4 is out of range"},
      {"a.obj", points + "f 1 2 4294967299\n", "!4: out of range"},
      {"a.obj", points + "f 0 1 2\n", "!4: out of range"},
      {"a.obj", points + "f 1 2 -4\n", "!4: out of range"},
      {"a.obj", "v 0 0\n", "!1: the coordinate is missing"},
  });
}

TEST_CASE("PLY meshes are read as text, in both byte orders, and as strips") {
  const std::string face = "element face 1\nproperty list uchar int vertex_indices\n";
  const std::string strips = "element tristrips 1\nproperty list int int vertex_indices\n";
  const std::string points = "0 0 0\n3 0 0\n0 4 0\n";
  const auto packed = [&](const std::string& format, std::endian order) {
    return ply_header(format, 3, face + "property short flags\nelement nothing 2000000000\n") +
           triangle_points(order) + '\3' + binary<int>({0, 1, 2}, order) + "ab";
  };
  const std::string little = packed("binary_little_endian", std::endian::little);
  check_graphs({
      {"a.ply", ply_header("ascii", 3, face) + points + "3 0 1 2\n", triangle},
      {"a.bin", little, triangle},
      {"a.ply", packed("binary_big_endian", std::endian::big), triangle},
      {"a.ply", ply_header("ascii", 4, strips) + points + "3 4 0\n4 0 1 2 3\n", two_triangles},
      {"a.ply", ply_header("ascii", 4, strips) + points + "3 4 0\n7 1 2 0 -1 3 2 1\n",
       two_triangles},
      {"a.ply", ply_header("ascii", 4, strips) + points + "3 4 0\n8 1 2 0 0 3 3 2 1\n",
       two_triangles},
      {"a.ply",
       ply_header("ascii", 3, "element edge 1\nproperty int vertex1\nproperty int vertex2\n") +
           points + "2 1\n",
       "1-2:5"},
      {"a.ply",
       "ply\r\nformat ascii 1.0\r\nelement face 1\r\nproperty list uint8 float32 texcoord\r\n"
       "property list uint8 uint16 vertex_index\r\nelement vertex 3\r\nproperty double y\r\n"
       "property uchar red\r\nproperty double x\r\nend_header\r\n2 .5 .5 3 0 1 2\r\n0 9 0\r\n0 9 "
       "3\r\n4 9 0\r\n",
       triangle},
      {"a.ply", little.substr(0, little.size() - 3), "!0: cut short"},
      {"a.ply", ply_header("ascii", 3, face) + points, "!13: cut short"},
      {"a.ply", ply_header("ascii", 3, face) + points + "3 0 1 3\n", "!14: out of range"},
      {"a.ply", ply_header("ascii", 3, "element face 1\nproperty int material\n") + points + "1\n",
       "!13: no list"},
      {"a.ply", "ply\nformat ascii 1.0\nelement vertex 1\nproperty real x\n", "!4: not a PLY type"},
      {"a.ply", "ply\nformat ascii 1.0\n", "!2: \"end_header\" is missing"},
  });
}

TEST_CASE("STL facets are welded, whichever kind the file is and claims to be") {
  const auto facet = [](const std::string& a, const std::string& b, const std::string& c) {
    return "facet normal 0 0 1\n outer loop\n  vertex " + a + "\n  VERTEX " + b + "\n  vertex " +
           c + "\n endloop\nendfacet\n";
  };
  const std::string first = facet("0 0 0", "3 0 0", "0 4 0");
  const std::string second = facet("-0 4e0 0", "3.0 0 0", "3 4 0");
  const auto packed = [](std::string header, std::uint32_t facets) {
    header.resize(80);
    const auto little = std::endian::little;
    return header + binary({facets}, little) + binary<float>({0, 0, 1}, little) +
           triangle_points(little) + "..";
  };
  check_graphs({
      {"a.txt", "solid vertex study\n" + first + second + "endsolid\n", two_triangles},
      {"a.stl", "solid a\n" + first + "endsolid a\nsolid b\n" + second + "endsolid b",
       two_triangles},
      {"a.stl", packed("", 1), triangle},
      {"a.stl", packed("solid part", 1), triangle},
      {"a.stl", packed(std::string("S\0T\0L\0", 6), 1), triangle},
      {"a.bin", packed("", 1), triangle, {.format = Format::stl}},
      {"a.stl", packed("", 4'000'000'000),
       "!0: cut short: it declares 4000000000 facets but holds 1"},
      {"a.stl", packed("", 0), "!0: more facets"},
      {"a.stl", "solid a\n" + first, "!8: \"endsolid\" is missing"},
  });
}

}  // namespace
}  // namespace keyportal::testing
