# The settings that every target of this project shares.
function(keyportal_defaults target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  # Fused multiply-adds would make a file's bytes depend on the instruction set.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -ffp-contract=off
                         $<$<BOOL:${KEYPORTAL_WERROR}>:-Werror>)
  # Position-independent code should inline as freely as any other.
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  # g++ 12 sees an overlap in "text" + std::string that is not there.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
  # Internal headers are named from the root: "stages/cover/cover.hpp".
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
endfunction()

# Sets `variable` to the C and C++ sources below `folder`.
function(keyportal_sources variable folder)
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.c)
  set(${variable} ${found} PARENT_SCOPE)
endfunction()

# A program at the top of the build folder, from the sources that follow.
function(keyportal_add_program name)
  add_executable(${name} ${ARGN})
  keyportal_defaults(${name})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()
