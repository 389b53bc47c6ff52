#define CATCH_CONFIG_RUNNER
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

int main(int argc, char** argv) {
  constexpr int skip_return_code = 77;
  if (Catch::Session().run(argc, argv) != 0) return 1;
  return keyportal::testing::any_skipped() ? skip_return_code : 0;
}
