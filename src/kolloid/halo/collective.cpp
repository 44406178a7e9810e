#include "kolloid/halo/collective.hpp"

#include <algorithm>
#include <array>
#include <exception>
#include <stdexcept>
#include <string>
#include <vector>

#include "kolloid/core/error.hpp"

namespace kolloid::detail {

void check_mpi(int status, const char* call) {
  if (status == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  MPI_Error_string(status, text.data(), &length);
  throw std::runtime_error(std::string(call) + " failed: " + std::string(text.data(), length));
}

std::string mpi_library() {
  std::string text(MPI_MAX_LIBRARY_VERSION_STRING, '\0');
  int length = 0;
  check_mpi(MPI_Get_library_version(text.data(), &length), "MPI_Get_library_version");
  // Libraries go on after their name and number, with a comma or on further lines.
  text.resize(text.find_first_of(std::string(",\n\0", 3)));
  return text;
}

int rank_in(MPI_Comm communicator) {
  int rank = 0;
  check_mpi(MPI_Comm_rank(communicator, &rank), "MPI_Comm_rank");
  return rank;
}

int size_of(MPI_Comm communicator) {
  int size = 0;
  check_mpi(MPI_Comm_size(communicator, &size), "MPI_Comm_size");
  return size;
}

void broadcast(std::string& text, int root, MPI_Comm communicator) {
  int length = static_cast<int>(text.size());
  check_mpi(MPI_Bcast(&length, 1, MPI_INT, root, communicator), "MPI_Bcast");
  text.resize(length);
  check_mpi(MPI_Bcast(text.data(), length, MPI_CHAR, root, communicator), "MPI_Bcast");
}

void all_or_none(MPI_Comm communicator, const std::function<void()>& work) {
  std::exception_ptr own;
  std::string kind;
  std::string key;
  std::string message;
  try {
    work();
  } catch (const InputError& error) {
    kind = "input";
    key = error.key();
    message = std::string(error.what()).substr(key.empty() ? 0 : key.size() + 2);
  } catch (const InstabilityError& error) {
    kind = "instability";
    message = error.what();
  } catch (const std::exception& error) {
    own = std::current_exception();
    kind = "other";
    message = error.what();
  } catch (...) {
    own = std::current_exception();
    kind = "other";
    message = "another rank threw an exception of an unknown type";
  }
  const int nobody = size_of(communicator);
  int root = kind.empty() ? nobody : rank_in(communicator);
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &root, 1, MPI_INT, MPI_MIN, communicator), "MPI_Allreduce");
  if (root == nobody) return;
  for (std::string* text : {&kind, &key, &message}) broadcast(*text, root, communicator);
  if (kind == "input") throw key.empty() ? InputError(message) : InputError(key, message);
  if (kind == "instability") throw InstabilityError(message);
  if (root == rank_in(communicator)) std::rethrow_exception(own);
  throw std::runtime_error(message);
}

int count_namesakes(MPI_Comm communicator, const std::array<char, 16>& name) {
  std::vector<std::array<char, 16>> names(size_of(communicator));
  check_mpi(MPI_Allgather(name.data(), sizeof name, MPI_CHAR, names.data(), sizeof name, MPI_CHAR,
                          communicator),
            "MPI_Allgather");
  return static_cast<int>(std::count(names.begin(), names.end(), name));
}

Communicator Communicator::duplicate(MPI_Comm parent) {
  MPI_Comm handle = MPI_COMM_NULL;
  check_mpi(MPI_Comm_dup(parent, &handle), "MPI_Comm_dup");
  return Communicator(handle);
}

Communicator Communicator::node(MPI_Comm parent) {
  MPI_Comm handle = MPI_COMM_NULL;
  check_mpi(MPI_Comm_split_type(parent, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &handle),
            "MPI_Comm_split_type");
  return Communicator(handle);
}

Communicator::~Communicator() {
  int finalized = 0;
  MPI_Finalized(&finalized);
  if (finalized == 0) MPI_Comm_free(&handle_);
}

}  // namespace kolloid::detail
