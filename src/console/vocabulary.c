#include "console/vocabulary.h"

#include <string.h>

#define WORD_MAX 32
#define SHORTEST_PREFIX 3

static const struct {
	const char *word, *command;
} synonyms[] = {{"trace", "watch"}, {"version", "hello"}, {"exit", "quit"}, {"?", "help"}};

static const struct {
	const char *command, *word, *meaning;
} values[] = {
	{"brightness", "off", "level=0"}, {"brightness", "min", "level=1"},
	{"brightness", "max", "level=4"}, {"brightness", "on", "level=4"},
	{"blink", "off", "interval=0"},	  {"blink", "on", "interval=500"},
	{"cursor", "off", "visible=no"},  {"cursor", "on", "visible=yes"},
};

const struct command *vocabulary_command(const char *word) {
	for (size_t i = 0; i < COUNT_OF(synonyms); i++) {
		if (strcmp(synonyms[i].word, word) == 0) {
			return command_find(synonyms[i].command);
		}
	}
	return command_find(word);
}

const char *vocabulary_value(const struct command *command, const char *word) {
	for (size_t i = 0; i < COUNT_OF(values); i++) {
		if (strcmp(values[i].command, command->name) == 0 &&
		    strcasecmp(values[i].word, word) == 0) {
			return values[i].meaning;
		}
	}
	return NULL;
}

// Counts the letters that were added, left out, mistyped or swapped with their neighbour.
static size_t count_typos(const char *typed, const char *meant) {
	size_t rows = strnlen(typed, WORD_MAX), columns = strnlen(meant, WORD_MAX);
	size_t typos[WORD_MAX + 1][WORD_MAX + 1] = {{0}};
	for (size_t i = 0; i <= rows; i++) {
		for (size_t j = 0; j <= columns; j++) {
			if (i == 0 || j == 0) {
				typos[i][j] = i + j;
				continue;
			}
			size_t mistyped = typos[i - 1][j - 1] + (typed[i - 1] != meant[j - 1]);
			typos[i][j] = MIN(mistyped, MIN(typos[i - 1][j], typos[i][j - 1]) + 1);
			if (i > 1 && j > 1 && typed[i - 1] == meant[j - 2] &&
			    typed[i - 2] == meant[j - 1]) {
				typos[i][j] = MIN(typos[i][j], typos[i - 2][j - 2] + 1);
			}
		}
	}
	return typos[rows][columns];
}

struct guess {
	const char *name;
	size_t typos;
};

static void consider(struct guess *best, const char *word, const char *name) {
	bool is_start = strlen(word) >= SHORTEST_PREFIX && strncmp(word, name, strlen(word)) == 0;
	size_t typos = is_start ? 0 : count_typos(word, name);
	if (typos < best->typos) {
		*best = (struct guess){name, typos};
	}
}

bool vocabulary_refuse(const char *word, const struct names *own_commands, struct error *error) {
	// A word with about half of its letters wrong is some other word.
	struct guess best = {.typos = MIN(strlen(word) + 1, 7) / 2};
	for (const struct command *command = commands; command->name; command++) {
		consider(&best, word, command->name);
	}
	for (size_t i = 0; i < COUNT_OF(synonyms); i++) {
		consider(&best, word, synonyms[i].word);
	}
	for (size_t i = 0; i < own_commands->count; i++) {
		consider(&best, word, own_commands->items[i]);
	}
	if (!best.name) {
		return error_refuse(error, ERROR_UNKNOWN_COMMAND,
				    "no command \"%.40s\"; help lists them", word);
	}
	return error_refuse(error, ERROR_UNKNOWN_COMMAND, "no command \"%.40s\"; did you mean %s?",
			    word, best.name);
}
