# All but main, so that tests can link it.
keyportal_sources(sources .)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(keyportal_studies STATIC ${sources})
keyportal_defaults(keyportal_studies)
keyportal_unoptimised_in_debug(keyportal_studies)
target_link_libraries(keyportal_studies PUBLIC keyportal_commands keyportal_stages Boost::headers
                      nlohmann_json::nlohmann_json)
foreach(folder compare report scaling tradeoff updates)
  keyportal_sources(sources ${folder})
  keyportal_unit(keyportal_studies ${folder} ${sources})
endforeach()

keyportal_add_program(keyportal-perf main.cpp)
target_link_libraries(keyportal-perf PRIVATE keyportal_studies)
