//! The binary among other processes.

use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};

use crate::{all_matrices, projcanon, spawn};

/// Starts `canon` on an input without end.
fn endless() -> Child {
    let mut child = spawn(&mut projcanon("canon --json -"));
    let (mut stdin, input) = (child.stdin.take().unwrap(), all_matrices(5).concat());
    std::thread::spawn(move || while stdin.write_all(input.as_bytes()).is_ok() {});
    child
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = endless();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 100])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (output.status.code(), &output.stderr[..]),
        (Some(0), &b""[..])
    );
}

#[test]
fn a_signal_leaves_whole_lines() {
    for (name, number) in [("INT", 2), ("TERM", 15)] {
        let mut child = endless();
        let (mut stdout, mut text) = (child.stdout.take().unwrap(), vec![0; 1 << 20]);
        stdout.read_exact(&mut text).unwrap();
        let kill = format!("kill -{name} {}", child.id());
        assert!(
            Command::new("sh")
                .args(["-c", &kill])
                .status()
                .unwrap()
                .success()
        );
        stdout.read_to_end(&mut text).unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert!(text.ends_with(b"}\n"));
        for line in text.lines() {
            serde_json::from_str::<serde_json::Value>(&line.unwrap()).unwrap();
        }
    }
}

#[test]
fn each_answer_comes_before_the_next_question() {
    let mut child = spawn(&mut projcanon("canon --keys -"));
    let mut stdin = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for question in all_matrices(3) {
        stdin.write_all(question.as_bytes()).unwrap();
        assert!(answers.next().unwrap().unwrap().starts_with("2:"));
    }
    drop(stdin);
    assert!(child.wait().unwrap().success());
}
