// The query of Di Cosmo, Pottier and Rémy: four things that a collection can do.
public interface SomeCollection {
    void add(Object o);
    void remove(Object o);
    boolean contains(Object o);
    int size();
}
