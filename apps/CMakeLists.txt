find_package(CLI11 REQUIRED)

keyportal_sources(sources program)
add_library(keyportal_program STATIC ${sources})
keyportal_defaults(keyportal_program)
target_link_libraries(keyportal_program PUBLIC keyportal_query fmt::fmt
                      PRIVATE CLI11::CLI11 Threads::Threads)
target_compile_definitions(keyportal_program PRIVATE KEYPORTAL_VERSION="${PROJECT_VERSION}")
# Optimising CLI11 takes a minute and saves microseconds.
keyportal_unoptimised(program/arguments.cpp)

# All but main, so that keyportal-perf takes the same options.
keyportal_sources(sources cli)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(keyportal_commands STATIC ${sources})
keyportal_defaults(keyportal_commands)
keyportal_unit(keyportal_commands cli ${sources})
target_link_libraries(keyportal_commands PUBLIC keyportal_pipeline keyportal_program
                      PRIVATE nlohmann_json::nlohmann_json)
# The library does the work; these files only wire it up.
target_compile_options(keyportal_commands PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
keyportal_unoptimised_in_debug(keyportal_commands)

keyportal_add_program(keyportal cli/main.cpp)
target_link_libraries(keyportal PRIVATE keyportal_commands)
