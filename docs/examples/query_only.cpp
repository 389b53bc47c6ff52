// Answers from a saved oracle. It links keyportal::query, and so neither TBB nor hwloc.
#include <iostream>
#include <keyportal/errors.hpp>
#include <keyportal/oracle.hpp>

int main(int argc, char** argv) {
  if (argc != 4) {
    std::cerr << "usage: query_only FILE U V\n";
    return 2;
  }
  try {
    const auto oracle = keyportal::Oracle::open(argv[1]);
    std::cout << oracle.distance(oracle.vertex(argv[2]), oracle.vertex(argv[3])) << '\n';
  } catch (const keyportal::Error& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
