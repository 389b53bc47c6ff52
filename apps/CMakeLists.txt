find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

keyportal_sources(sources program)
add_library(keyportal_program STATIC ${sources})
keyportal_defaults(keyportal_program)
target_link_libraries(keyportal_program PUBLIC keyportal_query fmt::fmt
                      PRIVATE CLI11::CLI11 Threads::Threads)
target_compile_definitions(keyportal_program PRIVATE KEYPORTAL_VERSION="${PROJECT_VERSION}")
# Optimising CLI11 takes a minute and saves microseconds.
set_source_files_properties(program/arguments.cpp PROPERTIES COMPILE_OPTIONS -O0)
