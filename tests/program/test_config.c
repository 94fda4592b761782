/* The INI syntax, above all where inih alone would misread it. */
#include "support/files.h"

#include "program/config/document.h"

#include <stdio.h>

static mwu_context *context;

static config_document read_good(const char *path)
{
    config_document document;
    if (config_read(context, path, &document) != MWU_OK) {
        fail_msg("%s", mwu_context_message(context));
    }
    return document;
}

static void assert_item(const config_section *section, const char *key, int64_t count,
                        const char *last)
{
    const config_entry *entry = config_find(section, key);
    assert_non_null(entry);
    assert_int_equal(entry->count, count);
    assert_string_equal(entry->items[count - 1].text, last);
}

static void test_long_lines_and_names(void **state)
{
    (void)state;
    enum { LONG = 5000 };
    static char word[LONG];
    static char text[5 * LONG];
    memset(word, 'w', LONG - 1);
    snprintf(text, sizeof text, "# %s = 1\n[problem %s]\nfiles = a, %s ; %s\nlast = 1", word, word,
             word, word);
    config_document document = read_good(scratch_file("long.ini", text));
    assert_int_equal(document.count, 1);
    assert_string_equal(document.sections[0].name, word);
    assert_int_equal(document.sections[0].count, 2);
    assert_item(document.sections, "files", 2, word);
    assert_int_equal(config_find(document.sections, "last")->line, 4);
    config_clear(&document);

    snprintf(text, sizeof text, "[a]\n%s = 1\n", word);
    assert_int_equal(config_read(context, scratch_file("long.ini", text), &document),
                     MWU_BAD_INPUT);
    assert_contains(mwu_context_message(context), "long.ini:2: ");
    config_clear(&document);
}

static const char sample[] = "[empty]\r\n"
                             "  [ solver  my name ] # why\r\n"
                             "a = 1 # one, or two\r\n"
                             "\tb: x#y;z ; comment\r\n"
                             "   ; c = 0\r\n"
                             "\r\n"
                             "    c=k=v,\" a, \"\"b\"\" # c\" # d\r\n"
                             "[last]";

static void check_sample(const char *path)
{
    config_document document = read_good(path);
    assert_int_equal(document.count, 3);
    assert_string_equal(document.sections[0].kind, "empty");
    assert_int_equal(document.sections[2].line, 8);
    const config_section *section = &document.sections[1];
    assert_string_equal(section->kind, "solver");
    assert_string_equal(section->name, "my name");
    assert_int_equal(section->count, 3);
    assert_item(section, "a", 1, "1");
    assert_item(section, "b", 1, "x#y;z");
    assert_item(section, "c", 2, " a, \"b\" # c");
    assert_string_equal(section->entries[2].items[0].text, "k=v");
    config_clear(&document);
}

static void test_indents_comments_and_encodings(void **state)
{
    (void)state;
    check_sample(scratch_file("plain.ini", sample));
    char bytes[2 * sizeof sample];
    snprintf(bytes, sizeof bytes, "\xEF\xBB\xBF%s", sample);
    check_sample(scratch_file("marked.ini", bytes));
    bytes[0] = '\xFF';
    bytes[1] = '\xFE';
    for (size_t k = 0; sample[k]; k++) {
        bytes[2 * k + 2] = sample[k];
        bytes[2 * k + 3] = '\0';
    }
    check_sample(scratch_bytes("wide.ini", bytes, sizeof bytes));
}

static void test_refusals_name_their_line(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {"\na = 1\n", "bad.ini:2: a comes before any [section]"},
        {"[s]\na = 1\n\n a = 1\n", "bad.ini:4: a is given twice; first on line 2"},
        {"[s]\na = 1\nA = 1\n", "bad.ini:3: A is given twice; first on line 2"},
        {"[s]\na = 1\n  2\nb = 3\n", "bad.ini:3: expected KEY = VALUE"},
        {"[s]\na ; b = 1\nc = 2\n", "bad.ini:2: expected KEY = VALUE"},
        {"[s]\nword", "bad.ini:2: expected KEY = VALUE"},
        {"[s]\na = # none\n", "bad.ini:2: a has no value"},
        {"[s]\na = 1,\n  2\n", "bad.ini:2: a has an empty item"},
        {"[s]\na = \"1\n", "bad.ini:2: a quote is not closed"},
        {"[s]\na = \"1\" 2\n", "bad.ini:2: expected a comma"},
        {"[s\n", "bad.ini:1: the section's header lacks"},
        {"[s] a = 1\n", "bad.ini:1: there is more text"},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        config_document document;
        assert_int_equal(config_read(context, scratch_file("bad.ini", cases[k][0]), &document),
                         MWU_BAD_INPUT);
        assert_contains(mwu_context_message(context), cases[k][1]);
        config_clear(&document);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_long_lines_and_names),
        cmocka_unit_test(test_indents_comments_and_encodings),
        cmocka_unit_test(test_refusals_name_their_line),
    };
    context = mwu_context_create();
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    mwu_context_destroy(context);
    return failed;
}
