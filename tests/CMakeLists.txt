find_package(Catch2 REQUIRED)

keyportal_sources(support support)
add_library(keyportal_test_support STATIC ${support})
keyportal_defaults(keyportal_test_support)
target_link_libraries(keyportal_test_support PUBLIC keyportal_query Catch2::Catch2 fmt::fmt)
target_compile_definitions(keyportal_test_support PUBLIC
                           KEYPORTAL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
set_source_files_properties(support/main.cpp PROPERTIES COMPILE_OPTIONS -O0)

# Catch2's macros are slow to optimise, so tests take -Og.
function(keyportal_test_defaults target)
  keyportal_defaults(${target})
  target_compile_options(${target} PRIVATE -Og $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
endfunction()

# One program for the tests below `folder`, linked with the libraries that follow.
function(keyportal_add_tests folder)
  string(REPLACE "/" "_" name test_${folder})
  keyportal_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
  add_executable(${name} ${sources})
  keyportal_test_defaults(${name})
  target_link_libraries(${name} PRIVATE keyportal_test_support ${ARGN})
  add_test(NAME ${folder} COMMAND ${name})
endfunction()

# Each group of tests is declared beside its sources.
file(GLOB_RECURSE groups CONFIGURE_DEPENDS tests.cmake)
foreach(group IN LISTS groups)
  include(${group})
endforeach()
