load("//tools:cc.bzl", "library")
load(":defs.bzl", "text_objects")

IN_CPP = [
    "aba_register",
    "account",
    "any",
    "bag",
    "cas_register",
    "cell",
    "counter",
    "map",
    "max_register",
    "queue",
    "register",
    "relaxed",
    "resilient",
    "set",
    "simple",
    "snapshot",
    "stack",
]

library(
    name = "objects",
    visibility = ["//:above_objects"],
    deps = [":text"] + ["//objects/" + folder for folder in IN_CPP],
)

# For the pages that show a process's next line. The any_… are no algorithms.
filegroup(
    name = "code",
    srcs = glob(["*.h"]) + ["//objects/%s:code" % folder for folder in IN_CPP if folder != "any"],
    visibility = ["//:above_objects"],
)

library(
    name = "idioms",
    hdrs = [
        "choice.h",
        "collect.h",
        "max_array.h",
        "tuples.h",
    ],
    visibility = ["//objects:__subpackages__"],
    deps = ["//core"],
)

text_objects(
    name = "text",
    folders = [
        "broadcast",
        "channel",
        "fetch_and_increment",
        "flag",
        "max_register",
        "mutex",
        "queue",
        "rdcss",
        "register",
        "replica",
        "snapshot",
        "stack",
        "stealing_deque",
    ],
)
