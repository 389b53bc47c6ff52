keyportal_add_tests(core/graph)
