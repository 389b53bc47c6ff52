// The whole public interface.
#pragma once

#include <keyportal/bench.hpp>
#include <keyportal/build.hpp>
#include <keyportal/errors.hpp>
#include <keyportal/generate.hpp>
#include <keyportal/graph.hpp>
#include <keyportal/ids.hpp>
#include <keyportal/live_oracle.hpp>
#include <keyportal/location.hpp>
#include <keyportal/machine.hpp>
#include <keyportal/matrix.hpp>
#include <keyportal/nearby.hpp>
#include <keyportal/oracle.hpp>
#include <keyportal/picture.hpp>
#include <keyportal/read.hpp>
#include <keyportal/route.hpp>
#include <keyportal/snap.hpp>
#include <keyportal/updater.hpp>
#include <keyportal/verify.hpp>
