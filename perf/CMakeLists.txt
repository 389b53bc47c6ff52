find_package(nlohmann_json REQUIRED)

# All but main, so that tests can link it.
keyportal_sources(sources .)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
set(studies keyportal_pipeline keyportal_stages keyportal_program Boost::headers
            nlohmann_json::nlohmann_json)
if(sources)
  add_library(keyportal_studies STATIC ${sources})
  keyportal_defaults(keyportal_studies)
  target_link_libraries(keyportal_studies PUBLIC ${studies})
  set(studies keyportal_studies)
endif()

keyportal_add_program(keyportal-perf main.cpp)
target_link_libraries(keyportal-perf PRIVATE ${studies})
