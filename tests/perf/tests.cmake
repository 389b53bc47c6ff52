if(TARGET keyportal_studies)
  keyportal_add_tests(perf keyportal_studies)
endif()
