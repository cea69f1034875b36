/* POSIX's system calls. */
#ifndef _UNISTD_H
#define _UNISTD_H

#include <bits/types.h>

#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2

__BEGIN_DECLS

ssize_t read(int, void *, size_t);
ssize_t write(int, const void *, size_t);
off_t lseek(int, off_t, int);
int close(int);
int pipe(int[2]);
int isatty(int);
int unlink(const char *);
unsigned sleep(unsigned);
int usleep(unsigned);
unsigned alarm(unsigned);
pid_t fork(void);
pid_t getpid(void);
__NORETURN void _exit(int);

extern char *optarg;
extern int optind, opterr, optopt;
int getopt(int, char *const[], const char *);

__END_DECLS

#endif
