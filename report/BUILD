load("//tools:cc.bzl", "folder_library")

# The page of `play` as one string, with its style and script in their places.
genrule(
    name = "page",
    srcs = [
        "play/page.html",
        "play/page.css",
        "play/page.js",
    ],
    outs = ["play/page.inc"],
    cmd = """{
      printf 'R"advsim('
      sed -e '/^<style>$$/r $(location play/page.css)' -e '/^<script>$$/r $(location play/page.js)' $(location play/page.html)
      echo ')advsim"'
    } > $@""",
)

folder_library(
    name = "report",
    parts = [
        "formats",
        "layouts",
        "pictures",
        "play",
    ],
    textual_hdrs = [":page"],
    visibility = ["//:above_report"],
    deps = [
        "//analysis/messages",
        "//core",
    ],
)
