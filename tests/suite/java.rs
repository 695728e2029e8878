//! Searching Java libraries for an interface, and the adapters that result.

use crate::support::{Sandbox, read};

const LIBRARY: &str = "package shop;
public class Till {
    public static class Item { public String label() { return \"tea\"; } public int price() { return 3; } }
    public interface Listener { void heard(int price, String label); }
    public Item last() throws java.io.IOException { return new Item(); }
    public <L extends Listener> boolean ring(L listener, int count) { listener.heard(3 * count, \"tea\"); return true; }
    private int hidden() { return 0; }
    public static int shared() { return 0; }
}";

const QUERY: &str = "interface Priced { int cost(); }
interface Ear { void hear(String name, int cost); }
interface Register { Priced latest(); void sell(int count, Ear ear); }";

fn shop() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("shop/Till.java", LIBRARY).write("Query.java", QUERY);
    sandbox
}

#[test]
fn source_is_searched_with_no_jdk() {
    let sandbox = shop();
    let text = sandbox.typecert(&["search", "Query.java", "-L", "shop", "-o", "a.cert"]).ok();
    insta::assert_snapshot!(text);
    sandbox.typecert(&["index", "shop", "-o", "i"]).ok();
    assert_eq!(sandbox.typecert(&["search", "Query.java", "-L", "i"]).ok(), text);
    sandbox.write("QUERY.JAVA", QUERY).write("loud/Till.JAVA", LIBRARY);
    assert_eq!(sandbox.typecert(&["search", "QUERY.JAVA", "-L", "loud"]).ok(), text);
    sandbox.typecert(&["verify", "a.cert"]).ok();
    for (query, code) in [
        ("interface Q { long wide(); }", 1),
        ("interface Q { boolean dropped(shop.Till.Listener l); }", 1),
        ("interface Q { int a(); int b(); }", 1),
        ("interface Q { int a( }", 2),
        ("class Q {}", 2),
        ("interface Has<T> { T get(); } interface Q extends Has<shop.Till.Item> {}", 3),
    ] {
        assert_eq!(
            sandbox.write("Q.java", query).typecert(&["search", "Q.java", "-L", "shop"]).code,
            code,
            "{query}"
        );
    }
    assert_eq!(
        sandbox.write("bad.jar", "PK").typecert(&["search", "Query.java", "-L", "bad.jar"]).code,
        2
    );
}

#[test]
#[ignore = "needs Java"]
fn arguments_and_results_are_wrapped() {
    let sandbox = shop();
    sandbox.run("javac", &["shop/Till.java", "-d", "out"]).ok();
    sandbox.run("jar", &["cf", "shop.jar", "-C", "out", "."]).ok();
    let listed =
        |library| sandbox.typecert(&["search", "Query.java", "-L", library, "-o", "a.cert"]).ok();
    assert_eq!([listed("shop"), listed("out")], [listed("shop.jar"), listed("shop.jar")]);
    sandbox
        .typecert(&["export", "a.cert", "--to", "java", "--hit", "shop.Till", "-o", "Glue.java"])
        .ok();
    sandbox.write("Main.java", "class Main { public static void main(String[] a) { Register r = new Glue(new shop.Till()); r.sell(r.latest().cost(), (name, cost) -> System.out.print(name + cost)); } }");
    sandbox.run("javac", &["-cp", "out", "-d", "out", "Query.java", "Glue.java", "Main.java"]).ok();
    assert_eq!(sandbox.run("java", &["-cp", "out", "Main"]).ok(), "tea9");
}

#[test]
#[ignore = "needs Java"]
fn some_collection_finds_collection() {
    let sandbox = Sandbox::new();
    let settings = sandbox.run("java", &["-XshowSettings:properties", "-version"]).err;
    let base = format!(
        "{}/jmods/java.base.jmod",
        settings.split("java.home = ").nth(1).unwrap().lines().next().unwrap()
    );
    sandbox.write("SomeCollection.java", read("examples/SomeCollection.java"));
    let hits = sandbox
        .typecert(&["search", "SomeCollection.java", "-L", &base, "-o", "a.cert", "--json"])
        .json();
    assert!(
        hits[0]["name"] == "java.util.Collection"
            && hits[0]["members"].as_array().unwrap().contains(&"java.util.ArrayList".into())
    );
    let mut files = vec!["SomeCollection.java".to_owned(), "Main.java".into()];
    for (number, hit) in hits.as_array().unwrap().iter().enumerate() {
        files.push(format!("A{number}.java"));
        sandbox
            .typecert(&[
                "export",
                "a.cert",
                "--to",
                "java",
                "--hit",
                hit["name"].as_str().unwrap(),
                "-o",
                &files[number + 2],
            ])
            .ok();
    }
    sandbox.write("Main.java", "class Main { public static void main(String[] a) { SomeCollection c = new A0(new java.util.ArrayList<Object>()); c.add(1); c.add(2); c.remove(1); System.out.print(c.size() + \" \" + c.contains(2)); } }");
    sandbox.run("javac", &files.iter().map(String::as_str).collect::<Vec<_>>()).ok();
    assert_eq!(sandbox.run("java", &["Main"]).ok(), "1 true");
}

#[test]
fn a_hit_with_every_name_leads_a_group() {
    let sandbox = Sandbox::new();
    sandbox
        .write("lib/Row.java", "public class Row { public int size() { return 0; } }")
        .write(
            "lib/Pile.java",
            "public class Pile extends Row { public int depth() { return 0; } }",
        )
        .write("Q.java", "interface Q { int depth(); }");
    let hits = sandbox.typecert(&["search", "Q.java", "-L", "lib", "--json"]).json();
    assert_eq!([&hits[0]["name"], &hits[1]["name"]], ["Pile", "Row"]);
}
