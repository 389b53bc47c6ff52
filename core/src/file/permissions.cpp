// Every step may fail: only root gives a file away, and some file systems have no permissions.
#include "core/src/file/permissions.hpp"

#include <endian.h>
#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <map>

namespace keyportal::file {
namespace {

constexpr const char* access_attribute = "system.posix_acl_access";
constexpr std::uint32_t nobody = ACL_UNDEFINED_ID;

/// The rights of each tag and id, in the order that the kernel wants.
using AccessList = std::map<std::pair<std::uint16_t, std::uint32_t>, mode_t>;

struct StoredList {
  posix_acl_xattr_header header{htole32(POSIX_ACL_XATTR_VERSION)};
  posix_acl_xattr_entry entries[510]{};
};

AccessList access_list_of(const std::filesystem::path& path, mode_t mode) {
  AccessList list{{{ACL_USER_OBJ, nobody}, mode >> 6 & 7},
                  {{ACL_GROUP_OBJ, nobody}, mode >> 3 & 7},
                  {{ACL_OTHER, nobody}, mode & 7}};
  StoredList stored;
  // Room stays for the entries that are added.
  const ssize_t bytes = getxattr(path.c_str(), access_attribute, &stored,
                                 sizeof stored - 4 * sizeof stored.entries[0]);
  for (ssize_t i = 0; i < bytes / ssize_t{sizeof stored.entries[0]}; ++i) {
    const posix_acl_xattr_entry& entry = stored.entries[i];
    list[{le16toh(entry.e_tag), le32toh(entry.e_id)}] = le16toh(entry.e_perm);
  }
  return list;
}

void set_access_list(int file, const AccessList& list) {
  StoredList stored;
  std::size_t count = 0;
  for (const auto& [who, rights] : list)
    stored.entries[count++] = {htole16(who.first), htole16(rights), htole32(who.second)};
  fsetxattr(file, access_attribute, &stored,
            sizeof stored.header + count * sizeof stored.entries[0], 0);
}

}  // namespace

void hand_on_permissions(const std::filesystem::path& old_path, const struct stat& old, int draft) {
  const bool same_owner = fchown(draft, old.st_uid, old.st_gid) == 0 || old.st_uid == geteuid();
  const bool same_group = fchown(draft, -1, old.st_gid) == 0;
  AccessList list = access_list_of(old_path, old.st_mode);
  // The mask is what the mode shows as the group's rights, and bounds every named entry.
  mode_t mask = old.st_mode >> 3 & 7;
  if (!same_owner) {
    list[{ACL_USER, old.st_uid}] = old.st_mode >> 6 & 7;
    mask |= old.st_mode >> 6 & ACL_READ;
  }
  if (!same_group) {
    list[{ACL_GROUP, old.st_gid}] |= list[{ACL_GROUP_OBJ, nobody}];
    list[{ACL_GROUP_OBJ, nobody}] = old.st_mode & 7;
  }
  if (list.size() > 3) list[{ACL_MASK, nobody}] = mask;
  fchmod(draft, old.st_mode & ACCESSPERMS);
  set_access_list(draft, list);
}

}  // namespace keyportal::file
